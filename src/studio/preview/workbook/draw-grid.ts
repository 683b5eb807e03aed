import { format, isDateFormat } from "numfmt";
import type { CellStyle } from "./cell-styles.js";
import { all, attribute, first, isOn } from "./read-package.js";

/** What all sheets of a workbook share. */
export interface Book {
  strings: string[];
  styles: CellStyle[];
  is1904: boolean;
}

/** A sheet as a table, with the size of each row and column in pixels. */
export interface Grid {
  table: HTMLTableElement;
  heightOf(row: number): number;
  widthOf(column: number): number;
  isCut: boolean;
}

export const MOST_ROWS = 500;
export const MOST_COLUMNS = 60;
const PIXELS_PER_DIGIT = 7;
const PIXELS_PER_POINT = 4 / 3;
const DAYS_FROM_1900_TO_1904 = 1462;

export function stringOf(item: Element): string {
  const texts = all(item, "t").filter(({ parentElement }) => parentElement?.localName !== "rPh");
  const text = texts.map(({ textContent }) => textContent).join("");
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** Row and column, from 0. */
function placeOf(address: string): [row: number, column: number] {
  const column = [...address.replace(/[^A-Z]/g, "")].reduce(
    (total, letter) => total * 26 + letter.charCodeAt(0) - 64,
    0,
  );
  return [Number(address.replace(/\D/g, "")) - 1, column - 1];
}

function readCells(sheet: Element): { rows: Element[]; cells: Element[][]; isCut: boolean } {
  const rows: Element[] = [];
  const cells: Element[][] = [];
  let isCut = false;
  for (const node of all(sheet, "row").filter(({ parentElement }) => parentElement?.localName === "sheetData")) {
    const row = Number(attribute(node, "r") ?? rows.length + 1) - 1;
    if (row >= MOST_ROWS) return { rows, cells, isCut: true };
    const own: Element[] = [];
    cells[row] = own;
    rows[row] = node;
    for (const cell of all(node, "c")) {
      const column = cell.hasAttribute("r") ? placeOf(attribute(cell, "r")!)[1] : own.length;
      if (column < MOST_COLUMNS) own[column] = cell;
      else isCut = true;
    }
  }
  return { rows, cells, isCut };
}

export function drawGrid(sheet: Element, book: Book): Grid {
  const { rows, cells, isCut } = readCells(sheet);
  const defaults = first(sheet, "sheetFormatPr");
  const columns = all(first(sheet, "cols"), "col");
  const heightOf = (row: number): number =>
    isOn(attribute(rows[row], "hidden"))
      ? 0
      : PIXELS_PER_POINT * Number(attribute(rows[row], "ht") ?? attribute(defaults, "defaultRowHeight") ?? 15);
  const widthOf = (column: number): number => {
    const own = columns.find(
      (node) => Number(attribute(node, "min")) <= column + 1 && column < Number(attribute(node, "max")),
    );
    return isOn(attribute(own, "hidden"))
      ? 0
      : PIXELS_PER_DIGIT * Number(attribute(own, "width") ?? attribute(defaults, "defaultColWidth") ?? 9.14);
  };
  const merges = all(sheet, "mergeCell").map((node) => (attribute(node, "ref") ?? "").split(":").flatMap(placeOf));
  const width = Math.min(
    MOST_COLUMNS,
    [...cells.map(({ length }) => length), ...merges.map((merge) => (merge[3] ?? 0) + 1)].reduce(
      (most, next = 0) => Math.max(most, next),
      1,
    ),
  );

  const table = document.createElement("table");
  table.classList.toggle(
    "gridlines",
    !["0", "false"].includes(attribute(first(sheet, "sheetView"), "showGridLines") ?? ""),
  );
  const widths = Array.from({ length: width }, (_, column) => widthOf(column));
  table.style.width = `${widths.reduce((total, next) => total + next)}px`;
  const group = table.appendChild(document.createElement("colgroup"));
  for (const pixels of widths) group.appendChild(document.createElement("col")).style.width = `${pixels}px`;
  for (let row = 0; row < rows.length; row++) {
    const line = table.insertRow();
    const crossing = merges.filter(([top = 0, , bottom = 0]) => top <= row && row <= bottom);
    line.style.height = `${heightOf(row)}px`;
    for (let column = 0; column < width; column++) {
      const [top = row, left = column, bottom = row, right = column] =
        crossing.find(([, from = 0, , to = 0]) => from <= column && column <= to) ?? [];
      if (top !== row || left !== column) continue;
      const box = Object.assign(line.insertCell(), { rowSpan: bottom - top + 1, colSpan: right - left + 1 });
      if (cells[row]?.[column] && heightOf(row) > 0 && widths[column]! > 0) drawCell(cells[row]![column]!, box, book);
      // As in Excel, a long text runs on over empty neighbours.
      if (cells[row]?.[column + 1]?.firstElementChild) box.style.overflow = "hidden";
    }
  }
  return { table, heightOf, widthOf, isCut };
}

function drawCell(cell: Element, box: HTMLElement, { strings, styles, is1904 }: Book): void {
  const { numberFormat = "General", css = {} } = styles[Number(attribute(cell, "s") ?? 0)] ?? {};
  const type = attribute(cell, "t") ?? "n";
  const stored = first(cell, "v")?.textContent;
  Object.assign(box.style, css);
  if (type === "inlineStr") box.textContent = stringOf(cell);
  else if (stored === undefined) box.classList.toggle("uncalculated", first(cell, "f") !== undefined);
  else if (type === "s") box.textContent = strings[Number(stored)] ?? "";
  else if (type === "b") box.textContent = stored === "1" ? "TRUE" : "FALSE";
  else if (type !== "n") box.textContent = stored;
  else {
    const shift = is1904 && isDateFormat(numberFormat) ? DAYS_FROM_1900_TO_1904 : 0;
    box.textContent = format(numberFormat, Number(stored) + shift, { throws: false });
    box.style.textAlign ||= "right";
  }
  if (css.textAlign !== "right") return;
  // A long text runs on to the left. The inner element keeps its own direction.
  box.dir = "rtl";
  box.replaceChildren(Object.assign(document.createElement("bdi"), { textContent: box.textContent }));
}
