import { become, parentsBelow } from "../../../../package/xml/editing.js";
import { element, elementsOf, findAll, isElement, type XmlElement } from "../../../../package/xml/tree.js";
import { group, isTag, SILENT } from "../../../program/nodes.js";
import { runOf } from "../../wordml/structure.js";
import type { Draft } from "../draft/draft.js";
import { PAGE_BREAK, PARAGRAPHS } from "../draft/groups.js";
import { coverParagraphs } from "./cover-paragraphs.js";
import { coverRows } from "./cover-rows.js";
import { planBlocks, type PlannedBlock, type WordTagSite } from "./plan-blocks.js";
import { repeatColumns } from "./repeat-columns.js";
import { liftInto, shareParent, type Parents } from "./share-parent.js";
import { widenBlocks } from "./widen-blocks.js";

/** Blocks whose body is not printed where it stands. */
const DEFINITIONS = new Set(["macro", "function", "assign", "local", "global"]);

/**
 * Moves the tags of each block until they are siblings: in a paragraph, between paragraphs or between rows. Whatever
 * the block then covers is well-formed on its own. Returns false when faults leave the blocks in disorder.
 */
export function arrangeBlocks(draft: Draft): boolean {
  const { faults } = draft.context;
  const known = faults.length;
  const plan = planBlocks(draft);
  if (faults.length > known) return false;
  const lifted = widenBlocks(plan, draft);
  if (faults.length > known) return false;

  const parents: Parents = new Map(draft.stories.flatMap(({ root }) => [...parentsBelow(root)]));
  coverRows(plan, lifted, parents, draft);
  if (faults.length > known) return false;

  const isInParagraph = ({ node, paragraph }: WordTagSite): boolean => {
    let holder = parents.get(node);
    while (holder && holder !== paragraph && holder.name !== "w:tbl") holder = parents.get(holder);
    return holder === paragraph;
  };
  const remaining = plan.blocks.filter(({ sites }) => isInParagraph(sites[0]!));
  for (const block of remaining) {
    const nodes = block.sites.map(({ node }) => node);
    if (block.level === "text" && block.open.name !== "columns") shareParent(nodes, parents);
    else
      shareParent(
        block.sites.map(({ paragraph }) => paragraph),
        parents,
      );
    if (lifted.paragraphCalls.has(block)) liftInto(block.sites[0]!.paragraph, nodes[0]!, parents);
  }
  for (const site of [...remaining.flatMap(({ sites }) => sites), ...plan.singles].filter(isInParagraph)) {
    if (lifted.betweenParagraphs.has(site.node)) liftInto(site.paragraph, site.node, parents);
    if (isTag(site.node) && site.node.tag.name === "pagebreak")
      become(site.node, () => group([runOf(undefined, element("w:br", { "w:type": "page" }))], PAGE_BREAK));
  }
  for (const block of remaining.toReversed()) {
    if (lifted.paragraphCalls.has(block)) lifted.betweenParagraphs.add(fold(block, PARAGRAPHS, parents));
    else if (block.level === "text" && DEFINITIONS.has(block.open.name)) fold(block, SILENT, parents);
  }
  repeatColumns(plan.blocks, parents, draft);

  for (const { root } of draft.stories) {
    for (const holder of [root, ...findAll(root, isElement)].reverse())
      coverParagraphs(holder, lifted.betweenParagraphs);
  }
  return faults.length === known;
}

/** Gathers a block of text into one node. */
function fold({ sites }: PlannedBlock, name: string, parents: Parents): XmlElement {
  const parent = parents.get(sites[0]!.node)!;
  const siblings = elementsOf(parent);
  const [from, to] = [siblings.indexOf(sites[0]!.node), siblings.indexOf(sites.at(-1)!.node)];
  const folded = group(siblings.slice(from, to + 1), name);
  parent.children = siblings.toSpliced(from, to - from + 1, folded);
  return folded;
}
