import { relativeTarget, type Relationship } from "../../package/relationships.js";
import type { Packed } from "../../package/zip/entry.js";
import type { FreshText } from "../../package/zip/fresh-text.js";

/** What a template has taken already, so that nothing new collides with it. */
export interface Reserved {
  ids: ReadonlySet<number>;
  /** No part name or relationship id holds this word. */
  word: string;
}

/** A word for new names and ids that the text has not used so. A generated document may come back as a template. */
export function unusedWord(taken: string): string {
  let word = "gen";
  while (new RegExp(`(-|_|rId)${word}\\d`, "i").test(taken)) word += "x";
  return word;
}

export interface AddedPart {
  name: string;
  contentType: string;
  packed: Packed;
}

/** A picture or file that had to be made outside the program, or why that failed. */
export type Drawn = object | Error;

type Key = string | object;

/** What one document gathers while its program runs. */
export class RenderState {
  /** The program's output, segment by segment. */
  readonly segments: FreshText[] = [];
  /** The part that is being written, to which new relationships belong. */
  part = "";
  readonly addedParts: AddedPart[] = [];
  /** By part, then by type and target. */
  readonly addedRelationships = new Map<string, Map<string, Relationship>>();
  /** What the program asked for and is not drawn yet. It runs again once that is. */
  readonly wanted = new Map<Key, () => Promise<object>>();
  readonly #memory = new Map<() => unknown, unknown>();
  #lastId = 0;

  constructor(
    readonly reserved: Reserved,
    readonly drawn: Map<Key, Drawn> = new Map(),
    readonly forZip = false,
    readonly picturePpi?: number,
  ) {}

  /** This document's own instance of what `create` makes. The function is the key. */
  recall<Memory>(create: () => Memory): Memory {
    let memory = this.#memory.get(create) as Memory | undefined;
    if (memory === undefined) this.#memory.set(create, (memory = create()));
    return memory;
  }

  /** A number that no drawing, bookmark or content control has. */
  freshId(): number {
    do this.#lastId++;
    while (this.reserved.ids.has(this.#lastId));
    return this.#lastId;
  }

  /** An unused name beside `name`, such as `word/media/image-gen3.png`. */
  freshPartName(name: string): string {
    return name.replace(/\d*(\.[^./]*)?$/, `-${this.reserved.word}${this.freshId()}$1`);
  }

  /** The id by which the current part refers to a part or, when external, a URL. */
  relate(type: string, target: string, external: boolean): string {
    let links = this.addedRelationships.get(this.part);
    if (!links) this.addedRelationships.set(this.part, (links = new Map()));
    const key = `${type} ${target}`;
    let link = links.get(key);
    if (!link) {
      const id = `rId${this.reserved.word}${links.size + 1}`;
      links.set(key, (link = { id, type, external, target: external ? target : relativeTarget(this.part, target) }));
    }
    return link.id;
  }

  /** Renders content that belongs to another part. */
  within(part: string, render: () => string): string {
    const outer = this.part;
    this.part = part;
    const output = render();
    this.part = outer;
    return output;
  }

  /** What `draw` makes, or undefined until the next run. */
  draw<Made extends object>(key: Key, draw: () => Promise<Made>): Made | Error | undefined {
    const drawn = this.drawn.get(key) as Made | Error | undefined;
    if (!drawn) this.wanted.set(key, draw);
    return drawn;
  }

  async drawWanted(): Promise<void> {
    for (const [key, draw] of this.wanted) this.drawn.set(key, await draw().catch((error: Error) => error));
  }
}
