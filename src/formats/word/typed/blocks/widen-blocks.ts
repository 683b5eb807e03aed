import type { XmlElement } from "../../../../package/xml/tree.js";
import { isTag } from "../../../program/nodes.js";
import type { Draft } from "../draft/draft.js";
import { tagAt, type Plan, type PlannedBlock, type WordTagSite } from "./plan-blocks.js";

/** What cannot stay where it was typed. */
export interface Lifted {
  /** Nodes that stand between paragraphs. */
  betweenParagraphs: Set<XmlElement>;
  /** Calls of a macro that writes paragraphs, with a body that is text. */
  paragraphCalls: Set<PlannedBlock>;
  /** Calls of a macro that writes rows. */
  rowCalls: Set<XmlElement>;
  /** A jump out of a block of rows, as the sites of the jump and of the blocks around it within its cell. */
  rowJumps: WordTagSite[][];
}

const JUMP_TARGETS: Record<string, string[] | undefined> = {
  break: ["list", "items", "columns", "switch"],
  continue: ["list", "items", "columns"],
  return: ["macro"],
};

/**
 * Some things cannot stand inside a paragraph: rich text, an included body, the call of a macro that writes
 * paragraphs, a jump out of a block of paragraphs. The blocks of text around them become blocks of paragraphs.
 */
export function widenBlocks({ blocks, singles }: Plan, draft: Draft): Lifted {
  const lifted: Lifted = { betweenParagraphs: new Set(), paragraphCalls: new Set(), rowCalls: new Set(), rowJumps: [] };
  const macros = new Map(blocks.filter(({ open }) => open.name === "macro").map((block) => [block.open.macro, block]));
  const calls = blocks.filter(({ open }) => open.name === "call");
  const takesParagraphs = new Set<PlannedBlock | undefined>();
  let changed = true;

  const widen = (from: PlannedBlock | undefined, until?: PlannedBlock): void => {
    for (let block = from; block && block !== until && block.level === "text"; block = block.outer) {
      block.level = "paragraphs";
      changed = true;
    }
  };
  const lift = (site: WordTagSite, until?: PlannedBlock): void => {
    lifted.betweenParagraphs.add(site.node);
    widen(site.block, until);
  };

  while (changed) {
    changed = false;
    for (const call of calls) {
      const macro = macros.get(call.open.macro);
      if (call.level !== "text" && !takesParagraphs.has(macro)) changed = Boolean(takesParagraphs.add(macro));
      if (takesParagraphs.has(macro)) widen(call);
      if (call.level === "text" && macro?.level === "paragraphs") lifted.paragraphCalls.add(call);
      else lifted.paragraphCalls.delete(call);
      if (call.level !== "text" || lifted.paragraphCalls.has(call)) widen(call.outer);
      if (call.level !== "text") widen(macro);
    }
    for (const site of singles) {
      const tag = isTag(site.node) ? site.node.tag : undefined;
      const target = tag && enclosing(site, JUMP_TARGETS[tag.name] ?? []);
      if (!tag || (tag.name === "call" && macros.get(tag.macro)?.level === "paragraphs")) lift(site);
      else if (tag.name === "nested" && takesParagraphs.has(enclosing(site, ["macro"]))) lift(site);
      else if (target?.level === "paragraphs") lift(site, target);
    }
  }

  for (const block of blocks) {
    if (block.level === "paragraphs") for (const { node } of block.sites) lifted.betweenParagraphs.add(node);
    if (block.open.name === "call" && [block.level, macros.get(block.open.macro)?.level].includes("rows")) {
      const { source, location } = block.open.place;
      draft.fault("MISPLACED_TAG", location, `${source}: a macro with a body cannot cover or write table rows.`);
    }
  }
  for (const site of singles.filter(({ node }) => isTag(node))) {
    const tag = tagAt(site);
    if (tag.name === "call" && macros.get(tag.macro)?.level === "rows") lifted.rowCalls.add(site.node);
    const target = enclosing(site, JUMP_TARGETS[tag.name] ?? []);
    if (target?.level === "rows") lifted.rowJumps.push(withBlocksInCell(site));
    if (
      target &&
      (target.level === "rows" ? target.sites[0]!.table !== site.table : target.sites[0]!.flow !== site.flow)
    ) {
      const message = `${tag.place.source} cannot leave its table to end ${target.open.place.source} at ${target.open.place.location}.`;
      draft.fault("MISPLACED_TAG", tag.place.location, message);
    }
  }
  return lifted;
}

function enclosing(site: WordTagSite, names: string[]): PlannedBlock | undefined {
  let { block } = site;
  while (block && !names.includes(block.open.name)) block = block.outer;
  return block;
}

function withBlocksInCell(site: WordTagSite): WordTagSite[] {
  const sites = [site];
  for (let { block } = site; block && block.level !== "rows"; block = block.outer) sites.push(...block.sites);
  return sites;
}
