import type { Problem } from "../../../errors/docgate-error.js";
import { matchBlocks } from "../../../language/match-blocks.js";
import { elementsOf, type XmlElement } from "../../../package/xml/tree.js";
import { isTag, type TagNode } from "../../program/nodes.js";
import { SHAPES } from "./deck.js";

/** Where a tag was typed. */
export interface SlideTagSite {
  node: TagNode;
  /** The slide, layout or master. */
  unit: XmlElement;
  shape: XmlElement;
  table?: XmlElement;
  row?: XmlElement;
  cell?: XmlElement;
  /** True for a `<#break>` or `<#continue>` and the conditions around it, which move only because it must. */
  followsJump?: boolean;
}

/**
 * The tags in the shapes' text, in the order in which they pair. A file lists shapes from back to front, which an author
 * does not see, so when that order leaves tags unpaired, the shapes that open blocks come first and those that close last.
 */
export function locateTags(units: readonly XmlElement[]): SlideTagSite[] {
  const byUnit = units.map(sitesByShape);
  const listed = byUnit.flat(2);
  if (pairsUp(listed)) return listed;
  const sorted = byUnit.flatMap((shapes) =>
    shapes.toSorted((left, right) => balanceOf(right) - balanceOf(left)).flat(),
  );
  return pairsUp(sorted) ? sorted : listed;
}

function sitesByShape(unit: XmlElement): SlideTagSite[][] {
  const shapes: SlideTagSite[][] = [];
  const visit = (node: XmlElement, around: Omit<SlideTagSite, "node">): void => {
    if (SHAPES.has(node.name)) shapes.push([]);
    if (node.name === "a:p")
      return void shapes.at(-1)?.push(...node.children.filter(isTag).map((tag) => ({ ...around, node: tag })));
    const level = SHAPES.has(node.name) ? "shape" : LEVELS[node.name];
    for (const inner of elementsOf(node)) visit(inner, level ? { ...around, [level]: node } : around);
  };
  visit(unit, { unit, shape: unit });
  return shapes;
}

const LEVELS: Record<string, keyof SlideTagSite | undefined> = { "a:tbl": "table", "a:tr": "row", "a:tc": "cell" };

function pairsUp(sites: readonly SlideTagSite[]): boolean {
  const faults: Problem[] = [];
  matchBlocks(
    sites.map(({ node }) => node.tag),
    faults,
  );
  return faults.length === 0;
}

/** Positive when the tags leave blocks open, negative when they close others'. */
function balanceOf(sites: readonly SlideTagSite[]): number {
  const count = (role: string): number => sites.filter(({ node }) => node.role === role).length;
  return Math.sign(count("open") - count("close"));
}
