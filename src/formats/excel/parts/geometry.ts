import type { Lines } from "../../../package/spreadsheet/area.js";
import { child, elementsOf, textOf, type XmlElement } from "../../../package/xml/tree.js";
import type { Size } from "../../writers/picture-size.js";
import type { FilledSheet } from "../filled/filled-sheet.js";
import { storedHeight } from "../template/wrapping-rows.js";
import { childNamed } from "./xml-writer.js";

/** A distance into a row or column, in English Metric Units. */
export interface LineOffset {
  line: number;
  offset: number;
}

export interface Corner {
  row: LineOffset;
  column: LineOffset;
}

const EMU_PER_POINT = 12_700;
const EMU_PER_PIXEL = 9525;
/** A column's width counts digits of the default font, which are this wide in Calibri 11. */
const PIXELS_PER_DIGIT = 7;
const DEFAULT_WIDTH = 64 / PIXELS_PER_DIGIT;

export function readCorner(node: XmlElement | undefined): Corner | undefined {
  const number = (name: string): number => Number(textOf(childNamed(node, name) ?? "")) || 0;
  return (
    node && {
      row: { line: number("row") + 1, offset: number("rowOff") },
      column: { line: number("col") + 1, offset: number("colOff") },
    }
  );
}

/** The content of a `from` or `to`. `prefix` ends with its colon. */
export function cornerXml({ row, column }: Corner, prefix = "xdr:"): string {
  const values = { col: column.line - 1, colOff: column.offset, row: row.line - 1, rowOff: row.offset };
  return Object.entries(values)
    .map(([name, value]) => `<${prefix}${name}>${Math.round(value)}</${prefix}${name}>`)
    .join("");
}

/** The lines that a drawing covers. One that ends at the very start of a line does not cover that. */
export function coveredLines(from: LineOffset, to: LineOffset = from): Lines {
  return { first: from.line, last: Math.max(from.line, to.offset > 0 ? to.line : to.line - 1) };
}

function rowHeight(sheet: FilledSheet, row: number): number {
  const own = (sheet.fittedRows.get(row) ?? storedHeight(sheet.rowAt(row))).height;
  return (
    EMU_PER_POINT * (Number(own ?? child(sheet.template.root, "sheetFormatPr")?.attributes.defaultRowHeight) || 15)
  );
}

function columnWidth({ template: { root }, columns }: FilledSheet, column: number): number {
  const source = columns.sourceOf(column);
  const own = elementsOf(child(root, "cols")).find(
    ({ attributes: { min, max } }) => Number(min) <= source && source <= Number(max),
  );
  const digits =
    Number(own?.attributes.width ?? child(root, "sheetFormatPr")?.attributes.defaultColWidth) || DEFAULT_WIDTH;
  return digits * PIXELS_PER_DIGIT * EMU_PER_PIXEL;
}

export function sizeBetween(sheet: FilledSheet, from: Corner, to: Corner): Size {
  const distance = (start: LineOffset, end: LineOffset, sizeOf: typeof rowHeight): number => {
    let total = end.offset - start.offset;
    for (let line = start.line; line < end.line; line++) total += sizeOf(sheet, line);
    return Math.max(total, 1);
  };
  return { width: distance(from.column, to.column, columnWidth), height: distance(from.row, to.row, rowHeight) };
}

/** The corner of something of this size in the middle of a frame. */
export function centred(sheet: FilledSheet, from: Corner, frame: Size, size: Size): Corner {
  const advance = (start: LineOffset, by: number, sizeOf: typeof rowHeight): LineOffset => {
    const position = { line: start.line, offset: start.offset + Math.max(by, 0) };
    while (position.offset >= sizeOf(sheet, position.line)) position.offset -= sizeOf(sheet, position.line++);
    return position;
  };
  return {
    row: advance(from.row, (frame.height - size.height) / 2, rowHeight),
    column: advance(from.column, (frame.width - size.width) / 2, columnWidth),
  };
}
