import { decodeString } from "../../../package/spreadsheet/string-escapes.js";
import { child, elementsOf, textOf, type XmlElement } from "../../../package/xml/tree.js";
import { parseArea } from "../../../package/spreadsheet/area.js";
import { serialOf } from "../../../package/spreadsheet/dates.js";
import { readFormula, shiftFormula, type Formula } from "./formula.js";
import { joinRuns, readRuns, type TextRun } from "./strings.js";

export class CellError {
  constructor(readonly code: string) {}
}

/** Undefined is a blank. A date is its day number. */
export type CellValue = string | number | boolean | CellError | undefined;

export interface StoredCell {
  column: number;
  node: XmlElement;
  value: CellValue;
  /** The shared or inline string that it shows. */
  item?: XmlElement;
  runs?: TextRun[];
  /** A shared formula is written out. */
  formula?: string;
}

export interface StoredRow {
  number: number;
  node: XmlElement;
  cells: StoredCell[];
}

/** The rows of a sheet, in order. A row or cell without an address follows the one before. */
export function readRows(sheet: XmlElement, strings: readonly XmlElement[], is1904: boolean): StoredRow[] {
  let number = 0;
  const rows = elementsOf(child(sheet, "sheetData"), "row").map((node) => {
    number = Number(node.attributes.r) || number + 1;
    let column = 0;
    const cells = elementsOf(node, "c").map((cell) => {
      column = parseArea(cell.attributes.r)?.columns.first ?? column + 1;
      return readCell(cell, column, strings, is1904);
    });
    return { number, node, cells: cells.sort((left, right) => left.column - right.column) };
  });
  expandSharedFormulas(rows);
  return rows.sort((upper, lower) => upper.number - lower.number);
}

function readCell(node: XmlElement, column: number, strings: readonly XmlElement[], is1904: boolean): StoredCell {
  const formula = child(node, "f");
  if (formula) return { column, node, value: undefined, formula: textOf(formula) };
  const { t: type } = node.attributes;
  const stored = textOf(child(node, "v") ?? "");
  const item = type === "s" && stored ? strings[Number(stored)] : child(node, "is");
  if (!item && (type !== "str" || !stored)) return { column, node, value: valueOf(type, stored, is1904) };
  const runs = item ? readRuns(item) : [{ text: decodeString(stored), properties: "" }];
  return { column, node, value: joinRuns(runs), item, runs };
}

function valueOf(type: string | undefined, stored: string, is1904: boolean): CellValue {
  if (stored === "" || type === "s") return undefined;
  if (type === "b") return stored === "1" || stored === "true";
  if (type === "e") return new CellError(stored);
  if (type !== "d") return Number(stored);
  const moment = Date.parse(stored.includes("T") && !stored.endsWith("Z") ? `${stored}Z` : stored);
  return serialOf(moment, is1904) ?? NaN;
}

function expandSharedFormulas(rows: readonly StoredRow[]): void {
  const shared = rows.flatMap(({ number, cells }) =>
    cells.flatMap((cell) => {
      const { t: type, si: group } = child(cell.node, "f")?.attributes ?? {};
      return type === "shared" ? [{ row: number, cell, group }] : [];
    }),
  );
  const masters = new Map<string | undefined, { row: number; column: number; formula: Formula }>();
  for (const { row, cell, group } of shared) {
    if (cell.formula && !masters.has(group))
      masters.set(group, { row, column: cell.column, formula: readFormula(cell.formula) });
  }
  for (const { row, cell, group } of shared) {
    const master = masters.get(group);
    if (master && !cell.formula)
      cell.formula = shiftFormula(master.formula, row - master.row, cell.column - master.column);
  }
}
