import { columnOf, LAST_COLUMN } from "../../package/spreadsheet/area.js";
import { decodeString } from "../../package/spreadsheet/string-escapes.js";
import { append } from "../../package/xml/editing.js";
import { unreadable } from "../record-file.js";
import { cellError, isBlankCell, type Cell, type Row } from "../table/cell.js";
import { Doubt } from "../typing.js";
import { childElements, ownText, type XmlElement } from "../xml/stream-xml.js";
import type { Archive } from "./archive.js";
import { stringItem } from "./shared-strings.js";

const MOST_MERGES = 1_000_000;
const MERGE = /<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})["']/g;
const LONGEST_MERGE_TAG = 80;
const SUM = /^\+?(?:SUM\(|SUBTOTAL\(\d+,)\$?([A-Z]+)\$?\d+:\$?\1\$?(\d+)\)$/;

export interface RecordWorkbook {
  archive: Archive;
  from1904: boolean;
  /** By cell style. */
  formats: string[];
  sharedString(index: number): string | undefined;
}

export interface RecordSheet {
  name: string;
  part: string;
  merges: Merges;
  /** The rows that its tables declare as totals. */
  totals: Set<number>;
}

/** By first row: the cells that are merged with those below them. */
export type Merges = Map<number, { column: number; lastRow: number }[]>;

/** A sheet lists its merges after its rows, so they need a pass of their own, which is quick without a parser. */
export async function readMerges(archive: Archive, part: string): Promise<Merges> {
  const merges: Merges = new Map();
  let count = 0;
  let rest = "";
  for await (const chunk of archive.text(part)) {
    const text = rest + chunk;
    let end = text.length - LONGEST_MERGE_TAG;
    const tags = text.includes("mergeCell") ? text.matchAll(MERGE) : [];
    for (const { 0: tag, 1: letters, 2: first, 3: last, index } of tags) {
      end = Math.max(end, index + tag.length);
      count++;
      if (count > MOST_MERGES) throw unreadable("MALFORMED_FILE", `The sheet has over ${MOST_MERGES} merged cells.`);
      const merge = { column: columnOf(letters!) - 1, lastRow: Number(last) };
      if (first !== last) append(merges, Number(first), merge);
    }
    rest = text.slice(Math.max(end, 0));
  }
  return merges;
}

export async function readTotalsRows(archive: Archive, part: string): Promise<Set<number>> {
  const totals = new Set<number>();
  for (const related of await archive.relationships(part)) {
    if (related.type !== "table" || archive.size(related.part) === undefined) continue;
    for (const { attributes } of await archive.allElements(related.part, "table")) {
      if (Number(attributes.totalsRowCount) > 0) totals.add(Number(/\d+$/.exec(attributes.ref ?? "")));
    }
  }
  return totals;
}

/** The rows that hold something. A cell that is merged downwards counts for each of its rows. */
export async function* sheetRows(workbook: RecordWorkbook, { part, merges, totals }: RecordSheet): AsyncGenerator<Row> {
  const carried = new Map<number, { cell: Cell | undefined; lastRow: number }>();
  let number = 0;
  for await (const row of workbook.archive.elements(part, "row")) {
    number = Number(row.attributes.r) || number + 1;
    const cells: Row["cells"] = [];
    let column = -1;
    let addsUpAbove = false;
    for (const element of childElements(row, "c")) {
      column = element.attributes.r ? columnOf(element.attributes.r) - 1 : column + 1;
      if (column < 0 || column >= LAST_COLUMN)
        throw unreadable("MALFORMED_FILE", "A cell lies outside the sheet.", `row ${number}`);
      const cell = readCell(element, workbook);
      if (!isBlankCell(cell)) cells[column] = cell;
      addsUpAbove ||= sumsAbove(element, column, number);
    }
    if (cells.length === 0) continue;
    for (const [index, { cell, lastRow }] of carried) {
      if (number > lastRow) carried.delete(index);
      else cells[index] ??= cell;
    }
    for (const { column: index, lastRow } of merges.get(number) ?? [])
      carried.set(index, { cell: cells[index], lastRow });
    const isHidden = row.attributes.hidden === "1" || row.attributes.hidden === "true";
    yield { number, cells, isHidden, addsUpAbove, isDeclaredTotal: totals.has(number) };
  }
}

function sumsAbove(cell: XmlElement, column: number, row: number): boolean {
  const [formula] = childElements(cell, "f");
  const range = formula && SUM.exec(ownText(formula));
  return range ? columnOf(range[1]!) - 1 === column && Number(range[2]) < row : false;
}

function readCell(element: XmlElement, { formats, from1904, sharedString }: RecordWorkbook): Cell {
  const { t: type, s: style = 0 } = element.attributes;
  const [inline] = type === "inlineStr" ? childElements(element, "is") : [];
  if (inline) return stringItem(inline);
  const [stored] = childElements(element, "v");
  const value = stored ? ownText(stored) : "";
  if (value === "") {
    const uncalculated = childElements(element, "f").length > 0 && !(stored && type === "str");
    const advice = "The formula has no stored result. Open the workbook in a spreadsheet and save it again.";
    return uncalculated ? new Doubt(advice, "CELL_ERROR") : "";
  }
  switch (type) {
    case "s":
      return sharedString(Number(value)) ?? new Doubt("The cell's text is missing from the workbook.", "CELL_ERROR");
    case "b":
      return value === "1" || value === "true";
    case "e":
      return cellError(value);
    case "d":
      return value.replace(/(T00:00:00(\.0+)?)?Z?$/, "");
    default:
      if (type === "str" || !Number.isFinite(Number(value))) return decodeString(value).trim();
      return { number: Number(value), format: formats[Number(style)] ?? "General", from1904 };
  }
}
