import { contains } from "../../../../package/xml/editing.js";
import { child, descendants, element, findAll, type XmlElement } from "../../../../package/xml/tree.js";
import { EMU_PER_TWIP } from "../inline-picture.js";
import { isSection } from "../sections.js";
import { gridWidthsOf, twips } from "../structure.js";

/** One centimetre, in twentieths of a point. Less, as between A4 and Letter, still fits in the margin. */
export const HARMLESS_OVERHANG = 567;

/** Narrows the tables and pictures behind the last section break that were made for a wider column. */
export function fitToColumn(blocks: XmlElement[], madeFor: number, room: number): void {
  if (madeFor <= room + HARMLESS_OVERHANG) return;
  const lastBreak = blocks.findLastIndex((block) => contains(block, isSection));
  const isSized = ({ name }: XmlElement): boolean => name === "w:tbl" || name === "wp:inline";
  for (const node of findAll(element("holder", {}, blocks.slice(lastBreak + 1)), isSized, (inner) => !isSized(inner))) {
    const width = Math.min(widthOf(node), madeFor);
    if (width > room + HARMLESS_OVERHANG) scale(node, room / width);
  }
}

function widthOf(node: XmlElement): number {
  if (node.name === "wp:inline") return Number(child(node, "wp:extent")?.attributes["cx"]) / EMU_PER_TWIP;
  const stated = child(node, "w:tblPr", "w:tblW")?.attributes;
  const columns = gridWidthsOf(node).reduce((sum, width) => sum + width, 0);
  return Math.max(columns, (stated?.["w:type"] === "dxa" && twips(stated["w:w"])) || 0);
}

function scale(holder: XmlElement, factor: number): void {
  const scaled = (length: string): string => length.replace(/[\d.]+/, (n) => String(Math.round(Number(n) * factor)));
  for (const { name, attributes } of descendants(holder, "w:tblW", "w:tblInd", "w:tcW", "w:gridCol")) {
    if (attributes["w:w"] && (name === "w:gridCol" || attributes["w:type"] === "dxa"))
      attributes["w:w"] = scaled(attributes["w:w"]);
  }
  const frames = descendants(holder, "wp:extent", "pic:spPr").map((node) => child(node, "a:xfrm", "a:ext") ?? node);
  for (const { attributes } of frames) {
    for (const side of ["cx", "cy"]) if (attributes[side]) attributes[side] = scaled(attributes[side]);
  }
}
