import { child, descendants, type XmlElement } from "../../../package/xml/tree.js";
import { EMU_PER_TWIP, vmlLength } from "./inline-picture.js";
import { gridWidthsOf, twips, type GridCell } from "./structure.js";

// Word's defaults, in twentieths of a point.
const PAGE_WIDTH = 12240;
const PAGE_MARGIN = 1440;
const COLUMN_GAP = 720;
const CELL_MARGINS = 216;
const TEXT_BOX_MARGINS = 288;
const NARROWEST = 200;

/** The width of a column of text in a section. */
export function sectionWidth(section: XmlElement | undefined): number {
  const measure = (name: string, attribute: string): number | undefined =>
    twips(child(section, name)?.attributes[attribute]);
  const margins = (measure("w:pgMar", "w:left") ?? PAGE_MARGIN) + (measure("w:pgMar", "w:right") ?? PAGE_MARGIN);
  const text = (measure("w:pgSz", "w:w") ?? PAGE_WIDTH) - margins - (measure("w:pgMar", "w:gutter") ?? 0);
  const columns = measure("w:cols", "w:num") || 1;
  return Math.max(NARROWEST, (text - (columns - 1) * (measure("w:cols", "w:space") ?? COLUMN_GAP)) / columns);
}

export function cellWidth(table: XmlElement, { cell, column, span }: GridCell, outer: number): number {
  const fromGrid = gridWidthsOf(table)
    .slice(column, column + span)
    .reduce((sum, width) => sum + width, 0);
  const own = child(cell, "w:tcPr", "w:tcW")?.attributes;
  const stated = own?.["w:type"] === "dxa" ? twips(own["w:w"]) : undefined;
  return Math.max(NARROWEST, (stated || fromGrid || outer) - CELL_MARGINS);
}

/** The width inside the text box of a drawing. Both branches of an `mc:AlternateContent` get the same. */
export function textBoxWidth(run: XmlElement, outer: number): number {
  const [extent] = descendants(run, "wp:extent");
  const [shape] = descendants(run, "v:shape", "v:rect", "v:roundrect");
  const width = Number(extent?.attributes["cx"]) || vmlLength(shape?.attributes["style"], "width");
  return width ? Math.max(NARROWEST, width / EMU_PER_TWIP - TEXT_BOX_MARGINS) : outer;
}
