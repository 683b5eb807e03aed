import { matchBlocks, type Block } from "../../../../language/match-blocks.js";
import type { Tag } from "../../../../language/syntax.js";
import { append } from "../../../../package/xml/editing.js";
import { elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { isRichMarker, isTag, type TagNode } from "../../../program/nodes.js";
import { STORIES } from "../../wordml/structure.js";
import type { Draft } from "../draft/draft.js";
import { INCLUDE } from "../draft/groups.js";
import type { WithRowOrCellPrefix } from "../reading/merge-fields.js";

/** What a block covers. */
export type Level = "text" | "paragraphs" | "rows";

/** A tag, or something else that shapes its paragraph, and what holds it. */
export interface WordTagSite {
  node: XmlElement;
  paragraph: XmlElement;
  /** The story or cell. */
  flow: XmlElement;
  table?: XmlElement;
  row?: XmlElement;
  /** The innermost block around it; for a tag of a block, that block. */
  block?: PlannedBlock;
}

export interface PlannedBlock {
  open: Tag;
  /** From the opening tag to the closing one. */
  sites: WordTagSite[];
  outer?: PlannedBlock;
  level: Level;
}

export interface Plan {
  blocks: PlannedBlock[];
  /** Single tags, rich text and included bodies. */
  singles: WordTagSite[];
}

/** Pairs the tags of every story and finds what each block covers by where its tags stand. */
export function planBlocks(draft: Draft): Plan {
  const plan: Plan = { blocks: [], singles: [] };
  for (const { root } of draft.stories) planStory(root, plan, draft);
  return plan;
}

function planStory(story: XmlElement, plan: Plan, draft: Draft): void {
  const sites: WordTagSite[] = [];
  const inner: XmlElement[] = [];
  const visit = (node: XmlElement, around: Omit<WordTagSite, "node">): void => {
    if (isTag(node) || isRichMarker(node) || node.name === INCLUDE) sites.push({ ...around, node });
    if (STORIES.has(node.name) || node.name === INCLUDE) return void inner.push(node);
    const key = HOLDERS[node.name];
    const within = key ? { ...around, [key]: node } : around;
    for (const next of elementsOf(node)) visit(next, within);
  };
  for (const node of elementsOf(story)) visit(node, { paragraph: story, flow: story });

  dropClashingPrefixes(sites, draft);
  const siteOf = new Map(sites.flatMap((site) => (isTag(site.node) ? [[site.node.tag, site] as const] : [])));
  const planned = new Map<Block, PlannedBlock>();
  for (const block of matchBlocks([...siteOf.keys()], draft.context.faults).blocks) {
    const own = [block.open, ...block.branches, block.close].map((tag) => siteOf.get(tag)!);
    const outer = block.parent && planned.get(block.parent);
    const result = {
      open: repeatsCell(block.open, own, outer) ? { ...block.open, name: "columns" } : block.open,
      sites: own,
      outer,
      level: levelOf(own, draft),
    };
    if (prefixOf(own[0]!)?.unit === "cell" && result.open === block.open) {
      const { source, location } = block.open.place;
      draft.warn(
        "FOREIGN_TEMPLATE",
        location,
        `${source} keeps its cell: @before-cell works only for a list within one cell, outside other blocks there.`,
      );
    }
    own.forEach((site, index) => {
      site.block = result;
      (site.node as TagNode).role = index === 0 ? "open" : index === own.length - 1 ? "close" : "branch";
    });
    planned.set(block, result);
    plan.blocks.push(result);
  }

  let current: PlannedBlock | undefined;
  for (const site of sites) {
    if (site.block) current = site === site.block.sites.at(-1) ? site.block.outer : site.block;
    else plan.singles.push(Object.assign(site, { block: current }));
  }
  for (const next of inner) planStory(next, plan, draft);
}

const HOLDERS: Record<string, keyof WordTagSite | undefined> = {
  "w:p": "paragraph",
  "w:tc": "flow",
  "w:tr": "row",
  "w:tbl": "table",
};

function levelOf(sites: WordTagSite[], draft: Draft): Level {
  const first = sites[0]!;
  const hasRowPrefix = sites.some((site) => prefixOf(site)?.unit === "row");
  if (hasRowPrefix && sites.every(({ table }) => table && table === first.table)) return "rows";
  if (sites.every(({ paragraph }) => paragraph === first.paragraph)) return "text";
  if (sites.every(({ flow }) => flow === first.flow)) return "paragraphs";
  const stray = sites.find(({ table }) => table !== first.table);
  if (stray) {
    const [{ place }, other] = [tagAt(first), tagAt(stray).place];
    const advice = "Put both in one paragraph, in the same cell or body, or in the cells of one table.";
    draft.fault(
      "MISPLACED_TAG",
      place.location,
      `${place.source} cannot reach its ${other.source} at ${other.location}. ${advice}`,
    );
  }
  return "rows";
}

export function tagAt({ node }: WordTagSite): Tag {
  return (node as TagNode).tag;
}

export function prefixOf({ node }: WordTagSite): WithRowOrCellPrefix["prefix"] {
  return (node as WithRowOrCellPrefix).prefix;
}

function repeatsCell({ name }: Tag, sites: WordTagSite[], outer: PlannedBlock | undefined): boolean {
  if (outer && outer.level !== "rows" && outer.sites[0]!.flow === sites[0]!.flow) return false;
  const isInOneCell = sites.length === 2 && sites[0]!.flow === sites[1]!.flow && sites[0]!.flow.name === "w:tc";
  return name === "list" && prefixOf(sites[0]!)?.unit === "cell" && isInOneCell;
}

/** Two blocks cannot each cover one row or cell. They then cover only what stands between their tags. */
function dropClashingPrefixes(sites: WordTagSite[], draft: Draft): void {
  const byHolder = new Map<XmlElement | undefined, WordTagSite[]>();
  for (const site of sites.filter(prefixOf))
    append(byHolder, prefixOf(site)!.unit === "row" ? site.row : site.flow, site);
  for (const own of byHolder.values()) {
    const sides = own.map((site) => prefixOf(site)!.side);
    if (!sides.slice(0, sides.lastIndexOf("before") + 1).includes("after")) continue;
    const { source, location } = tagAt(own[0]!).place;
    const { unit } = prefixOf(own[0]!)!;
    draft.warn(
      "FOREIGN_TEMPLATE",
      location,
      `${source} shares its ${unit} with another block, so neither covers it. Give each a ${unit} of its own.`,
    );
    for (const { node } of own) (node as WithRowOrCellPrefix).prefix = undefined;
  }
}
