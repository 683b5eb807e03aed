import { LRUCache } from "lru-cache";
import { getOrAdd } from "../../../../collections/get-or-add.js";
import type { Block } from "../../../../pages/flow.js";
import { ListCounter } from "../../wordml/list-counts.js";
import { Findings } from "../findings.js";
import type { StoryOptions } from "../story.js";
import type { Definitions } from "../styles/definitions.js";
import { readStory } from "./block-reader.js";

interface Read {
  blocks: Block[];
  findings: Findings;
}

/** A header with markers differs from document to document, so only the latest are kept. */
const MOST_KEPT = 24;
const KEPT = new WeakMap<Definitions, LRUCache<string, Read>>();

/** Returns the blocks of a header or footer. One that has not changed is read once for all documents. */
export function readRunningText(body: StoryOptions, id: string | undefined, name: string): Block[] {
  const { parts, definitions, section } = body;
  const stored = parts.target(body.part, id);
  if (!stored) return [];
  const part = parts.relations(body.part).get(id!)!.target;
  const kept = getOrAdd(KEPT, definitions, () => new LRUCache({ max: MOST_KEPT }));
  const read = getOrAdd(kept, `${name} ${section.sizes} ${parts.fingerprint(part)}`, () => {
    const findings = new Findings();
    const own = { ...body, part, findings, lists: new ListCounter(), kind: "running", addNote: undefined } as const;
    return { blocks: readStory(own, stored.scan(), definitions.surroundings({}), name), findings };
  });
  body.findings.include(read.findings);
  return read.blocks;
}
