import type { Problem } from "../../../errors/docgate-error.js";
import { matchBlocks, type Block } from "../../../language/match-blocks.js";
import type { Tag } from "../../../language/syntax.js";
import { append, become, replaceChild } from "../../../package/xml/editing.js";
import { child, descendants, elementsOf, rewrite, type XmlElement } from "../../../package/xml/tree.js";
import { contentOf, holdsOnlyTags, isBlank } from "../../drawingml/find-markers.js";
import { misplaced, tagsOf, wideTags } from "../../drawingml/wide-blocks.js";
import { group, isTag, SILENT, tagNode, type TagNode } from "../../program/nodes.js";
import { partsOf, SLIDE, type Deck } from "./deck.js";
import { locateTags, type SlideTagSite } from "./locate-tags.js";

/** Holds a cell between the tags of the loop that repeats it. */
export const COLUMNS = "#columns";

/**
 * Moves the tags of blocks that cover slides, rows or a column to stand around those, and removes the shapes and rows
 * that hold only tags. The blocks that remain each lie within one text.
 */
export function arrangeBlocks({ root, faults }: Deck): void {
  const slides = elementsOf(root, SLIDE);
  const flows = [
    ...elementsOf(root)
      .filter(({ name }) => name !== SLIDE)
      .map((part) => [part]),
    slides,
  ];
  for (const flow of flows) arrangeFlow(flow, root, faults);
}

function arrangeFlow(units: XmlElement[], root: XmlElement, faults: Problem[]): void {
  const sites = new Map(locateTags(units).map((site) => [site.node.tag, site]));
  const known = faults.length;
  const matched = matchBlocks([...sites.keys()], faults);
  if (faults.length > known) return;
  for (const { open } of matched.blocks) sites.get(open)!.node.role = "open";
  const spans = (level: "shape" | "cell") => (block: Block) =>
    new Set(tagsOf(block).map((tag) => sites.get(tag)![level])).size > 1;
  const overSlides = wideTags(matched, spans("shape"), faults);
  const overRows = wideTags(matched, (block) => !overSlides.has(block.open) && spans("cell")(block), faults);
  const blockOf = new Map(matched.blocks.flatMap((block) => tagsOf(block).map((tag) => [tag, block] as const)));

  const byRow = new Map<XmlElement, SlideTagSite[]>();
  const bySlide = new Map<XmlElement, SlideTagSite[]>();
  for (const site of sites.values()) {
    const { tag } = site.node;
    const block = blockOf.get(tag);
    site.followsJump = !block || !(spans("shape")(block) || spans("cell")(block));
    if (tag.name === "columns" && (overSlides.has(tag) || overRows.has(tag))) faults.push(badColumns(block!.open));
    else if (overSlides.has(tag)) append(bySlide, site.unit, site);
    else if (overRows.has(tag)) append(byRow, site.row!, site);
  }
  for (const [unit, own] of bySlide) {
    if (unit.name === SLIDE) surround(root, unit, own, (site) => sideOnSlide(site, blockOf, sites), faults);
    else faults.push(misplaced(own[0]!.node.tag.place, "must open and close in one shape of a layout or master."));
  }
  for (const [row, own] of byRow) {
    if (!isOnlyTags(row)) surround(own[0]!.table!, row, own, sideInRow, faults);
  }
  for (const block of matched.blocks) if (block.open.name === "columns") repeatCell(block, sites, faults);
  for (const unit of units) dropTagHolders(unit);
}

type Side = "before" | "after";

function surround(
  parent: XmlElement,
  unit: XmlElement,
  sites: SlideTagSite[],
  sideOf: (site: SlideTagSite) => Side | undefined,
  faults: Problem[],
): void {
  const word = unit.name === SLIDE ? "slide" : "row";
  const moved: Record<Side, TagNode[]> = { before: [], after: [] };
  for (const site of sites) {
    const { node } = site;
    const side = node.role === "open" && !site.followsJump ? "before" : sideOf(site);
    const [earlier] = moved.after;
    if (!side) {
      faults.push(
        misplaced(node.tag.place, `divides a block of whole ${word}s, so it cannot stand within one ${word}.`),
      );
    } else if (side === "before" && earlier) {
      const { source, location } = earlier.tag.place;
      const why = `shares its ${word} with ${source} at ${location}, but each covers whole ${word}s. Give each a ${word} of its own.`;
      faults.push(misplaced(node.tag.place, why));
    } else moved[side].push({ ...node, row: unit });
  }
  for (const { node } of sites) become(node, () => group([], SILENT));
  replaceChild(parent, unit, [...moved.before, unit, ...moved.after]);
}

/** An `<#else>` starts its slide, unless the branch before it starts there. */
function sideOnSlide(
  site: SlideTagSite,
  blockOf: ReadonlyMap<Tag, Block>,
  sites: ReadonlyMap<Tag, SlideTagSite>,
): Side | undefined {
  const { tag, role } = site.node;
  if (site.followsJump) return "before";
  if (role === "close") return "after";
  const tags = tagsOf(blockOf.get(tag)!);
  const isHere = (offset: number): boolean => sites.get(tags[tags.indexOf(tag) + offset]!)?.unit === site.unit;
  const isFirstCase = tags[0]!.name === "switch" && tags[1] === tag;
  if (!isHere(-1) || isFirstCase) return "before";
  return isHere(1) ? undefined : "after";
}

function sideInRow({ node, row, followsJump }: SlideTagSite): Side | undefined {
  if (node.role === "close" && !followsJump) return "after";
  const content = contentIn(row!);
  const at = content.indexOf(node);
  if (content.slice(0, at).every(isBlank)) return "before";
  return content.slice(at).every(isBlank) ? "after" : undefined;
}

function badColumns({ place }: Tag): Problem {
  return misplaced(place, "must open and close in one table cell, outside any other block in that cell.");
}

/** Turns a `<#columns>` into a `<#list>` around its cell. */
function repeatCell(
  { open, close, branches, parent }: Block,
  sites: ReadonlyMap<Tag, SlideTagSite>,
  faults: Problem[],
): void {
  const { cell, row } = sites.get(open)!;
  const isInsideOther = parent !== undefined && tagsOf(parent).every((tag) => sites.get(tag)!.cell === cell);
  if (!cell || !row!.children.includes(cell) || branches.length > 0 || isInsideOther)
    return void faults.push(badColumns(open));
  const [first, last] = [open, close].map((tag) => tagNode({ ...tag, name: "list" }));
  for (const tag of [open, close]) become(sites.get(tag)!.node, () => group([], SILENT));
  replaceChild(row!, cell, [group([first!, cell, last!], COLUMNS)]);
}

function contentIn(holder: XmlElement): XmlElement[] {
  return descendants(holder, "a:p").flatMap(contentOf);
}

function isOnlyTags(holder: XmlElement): boolean {
  const content = contentIn(holder);
  const isColumns = (node: XmlElement): boolean => isTag(node) && node.tag.name === "columns";
  return holdsOnlyTags(content) && !content.some(isColumns) && descendants(holder, COLUMNS).length === 0;
}

/** What a shape of tags assigns or defines holds for the whole slide, wherever the shape lies. */
function dropTagHolders(unit: XmlElement): void {
  const hoisted: XmlElement[] = [];
  rewrite(unit, (node, parent) => {
    const isShape = node.name === "p:sp" && child(node, "p:txBody") !== undefined && !("picture" in node);
    if (!(isShape || node.name === "a:tr") || !isOnlyTags(node)) return undefined;
    const tags = contentIn(node).filter(isTag);
    if (!isShape || parent.name.startsWith("#")) return tags;
    hoisted.push(...tags);
    return [];
  });
  if (hoisted.length > 0) (partsOf(unit)[0] ?? unit).children.unshift(group(hoisted));
}
