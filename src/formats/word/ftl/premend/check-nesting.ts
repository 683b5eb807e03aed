import { matchBlocks, type Block } from "../../../../language/match-blocks.js";
import type { Tag } from "../../../../language/syntax.js";
import { child, descendants, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { walkScopes } from "../../../program/scopes.js";
import { SIDE_HOLDERS } from "../../wordml/child-order.js";
import { mendNesting } from "../../wordml/mend/mend-nesting.js";
import { rangeMarkOf } from "../../wordml/ranges.js";
import { PLACE_HOLDER } from "../../wordml/word2003/content.js";
import type { Island } from "./skeleton.js";
import { Unsuited } from "./unsuited.js";

const STRUCTURE = /^w:(p|r|t|tbl|tr|tc|pPr|rPr|tcPr|trPr|sectPr)$/;
const ENDS_JUMP = new Set(["list", "items", "switch"]);

/** Mends the nesting, unless that moves what a block covers: which branch is taken would then matter. */
export function mendInPlace(root: XmlElement): void {
  // These are put in order, which would take a property out of its block.
  const sorted = descendants(root, "w:tblPrEx", ...SIDE_HOLDERS);
  if (sorted.some((node) => child(node, PLACE_HOLDER))) throw new Unsuited();
  const shapeOf = (node: XmlElement): string => {
    const inner = elementsOf(node).map(shapeOf).join("");
    const place = node.attributes[PLACE_HOLDER];
    return place !== undefined || STRUCTURE.test(node.name) ? `(${node.name}${place ?? ""}${inner})` : inner;
  };
  const before = shapeOf(root);
  mendNesting(root);
  if (shapeOf(root) !== before) throw new Unsuited();
}

/** Demands that each block, and each jump out of one, stays within one element. `homes` gives that of every tag. */
export function checkBlocks(tags: readonly Tag[], homes: ReadonlyMap<Tag | Island, unknown>): Block[] {
  const { blocks, enclosing } = matchBlocks(tags, []);
  for (const { open, branches, close } of blocks) {
    if ([...branches, close].some((tag) => homes.get(tag) !== homes.get(open))) throw new Unsuited();
  }
  for (const jump of tags.filter(({ name }) => name === "break" || name === "continue")) {
    let block = enclosing.get(jump);
    while (block && !(ENDS_JUMP.has(block.open.name) && (jump.name === "break" || block.open.name !== "switch")))
      block = block.parent;
    if (!block || homes.get(block.open) !== homes.get(jump)) throw new Unsuited();
  }
  return blocks;
}

// A copy or an omission of these reaches into other parts.
const TIED = /^(w:(sectPr|footnote|endnote|footnoteReference|endnoteReference|commentReference|ins|del)|wx:sect)$/;

/** Demands that blocks cover only what the steps for a typed template keep sound by themselves. */
export function checkCovered(root: XmlElement): void {
  walkScopes(root, (node, { scope }) => {
    const isAnnotation = node.name === "aml:annotation" && !rangeMarkOf(node);
    if (scope && (TIED.test(node.name) || isAnnotation)) throw new Unsuited();
  });
}

/** Two branches may each hold the same bookmark, of which mending in advance would keep only the first. */
export function checkBookmarks(root: XmlElement): void {
  const names = descendants(root, "w:bookmarkStart", "aml:annotation").flatMap(
    ({ attributes }) => attributes["w:name"] ?? [],
  );
  const meant = names.filter((name) => name !== "_GoBack");
  if (new Set(meant).size < meant.length) throw new Unsuited();
}
