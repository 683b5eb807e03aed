import { parseLength, twips } from "../../../html/css.js";
import { childElements, htmlText, integerAttribute, type HtmlElement } from "../../../html/parse-html.js";
import { MAX_COLUMNS, type GridRow } from "./table-grid.js";

// Lengths are in twentieths of a point.

// A column gets room for its longest text, within these bounds in characters.
const SHORTEST_TEXT = 8;
const LONGEST_TEXT = 40;
// Word's largest page is 22 inches high.
const TALLEST_ROW = 31680;

/**
 * Shares the table's width among the columns: by the widths that they state, and the rest by the length of their
 * text. A table is as wide as it or its figure says, else as its columns if all are fixed, else as the `room`.
 */
export function columnWidths(table: HtmlElement, rows: GridRow[], room: number, figureWidth?: number): number[] {
  const written = writtenWidths(table, rows);
  const fixed = written.map((width) => twips(width, 0));
  const around = Math.min(figureWidth ?? room, room);
  const wanted = twips(sizeOf(table, "width"), around) ?? figureWidth ?? (fixed.every(Boolean) ? sum(fixed) : room);
  const whole = Math.min(wanted, room);
  const stated = written.map((width) => twips(width, whole) || undefined);
  const lengths = written.map(() => SHORTEST_TEXT);
  for (const { node, start, end, continued } of rows.flatMap(({ cells }) => cells)) {
    if (!node || continued || end - start > 1) continue;
    lengths[start] = Math.max(lengths[start]!, Math.min(htmlText(node).trim().length, LONGEST_TEXT));
  }
  const open = lengths.filter((_, index) => !stated[index]);
  const rest = Math.max(whole - sum(stated), (whole * open.length) / written.length / 2);
  const wantedWidths = lengths.map((length, index) => stated[index] ?? (rest * length) / sum(open));
  return wantedWidths.map((wanted) => Math.max(1, Math.floor((whole * wanted) / sum(wantedWidths)) || 0));
}

/** The width of each column in CSS, from its `col` or else the first cell that has one. */
function writtenWidths(table: HtmlElement, rows: GridRow[]): (string | undefined)[] {
  const count = rows[0]!.cells.at(-1)!.end;
  const declared = childElements(table, "colgroup")
    .flatMap((group) => childElements(group, "col"))
    .slice(0, MAX_COLUMNS + 1)
    .flatMap((col) => Array<HtmlElement>(Math.min(integerAttribute(col, "span") || 1, MAX_COLUMNS)).fill(col));
  const widths = Array<string | undefined>(count).fill(undefined);
  const offer = (column: number, width: string | undefined): void => {
    if (parseLength(width, 100)) widths[column] ??= width;
  };
  if (declared.length === count) declared.forEach((col, column) => offer(column, sizeOf(col, "width")));
  for (const { node, start, end, continued } of rows.flatMap(({ cells }) => cells)) {
    if (!node || continued) continue;
    if (end - start === 1) offer(start, sizeOf(node, "width"));
    // Tiptap and ProseMirror list a width for each column that the cell spans.
    const listed = (node.attributes.get("colwidth") ?? node.attributes.get("data-colwidth"))?.split(",");
    if (listed?.length === end - start) listed.forEach((width, index) => offer(start + index, width));
  }
  return widths;
}

/** The least height that a row or its own cells ask for, or 0. */
export function rowHeight({ nodes: [, row], cells }: GridRow): number {
  const own = cells.flatMap(({ node, continued, rowsBelow }) => (node && !continued && rowsBelow === 0 ? [node] : []));
  const heights = [row, ...own].map((node) => twips(sizeOf(node, "height"), 0) ?? 0);
  return Math.min(Math.max(...heights), TALLEST_ROW);
}

function sizeOf({ style, attributes }: HtmlElement, name: "width" | "height"): string | undefined {
  return style.get(name) ?? attributes.get(name);
}

export function sum(numbers: readonly (number | undefined)[]): number {
  return numbers.reduce<number>((total, number) => total + (number ?? 0), 0);
}
