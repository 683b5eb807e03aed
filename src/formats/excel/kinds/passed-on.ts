import { LAST_ROW, oneLine, sizeOf } from "../../../package/spreadsheet/area.js";
import { functionName } from "../sheetml/arguments.js";
import { referenceIndex, type Node } from "../sheetml/formula-tree.js";
import type { Formula, Reference } from "../sheetml/formula.js";
import type { Sheet, Workbook } from "../template/model.js";
import { cellsOf, type Cells } from "../template/template-cells.js";

/** A formula of a cell, a name or a conditional format. */
export interface FormulaSite {
  workbook: Workbook;
  sheet: Sheet | undefined;
  formula: Formula;
  /** For messages, such as `the formula in sheet "Prices", cell B4`. */
  location: string;
  /** Of a conditional format: the further rows that it is copied to. */
  moreRows?: number;
}

export interface ReadCells extends Cells {
  /** True when only those in repeated rows are meant. A sum over a whole column is not meant for the title above it. */
  isBroad: boolean;
}

/** Where a value comes from: cells, or a part of a formula that makes a new one. */
export type Source = ReadCells | Node;

type Pick = (position: number, count: number) => boolean;

/** The arguments that a function may return unchanged. */
const RETURNED: Record<string, Pick> = {
  IF: (position) => position > 0,
  IFS: (position) => position % 2 === 1,
  IFERROR: () => true,
  IFNA: () => true,
  CHOOSE: (position) => position > 0,
  SWITCH: (position, count) => position > 1 && (position % 2 === 0 || position === count - 1),
  LOOKUP: (position, count) => position === count - 1,
  XLOOKUP: (position) => position === 2 || position === 3,
  ...Object.fromEntries(
    ["FILTER", "SORT", "SORTBY", "UNIQUE", "SINGLE"].map((name) => [name, (at: number) => at === 0]),
  ),
};

export function isCells(source: Source): source is ReadCells {
  return "sheet" in source;
}

export function broadly(cells: Cells): ReadCells {
  return { ...cells, isBroad: cells.rows.last === LAST_ROW };
}

/** Follows a value back through the functions that only pass it on. */
export function sourcesOf(node: Node | null | undefined, site: FormulaSite): Source[] {
  if (!node) return [];
  const index = referenceIndex(node);
  if (index !== undefined) return readCells(site.formula.references[index]!, site);
  if (node.type !== "CallExpression") return [node];
  const name = functionName(node.callee.name ?? "");
  const args = node.arguments;
  if (name === "VLOOKUP") return lineOf(sourcesOf(args[1], site), "columns", numberIn(args[2]));
  if (name === "HLOOKUP") return lineOf(sourcesOf(args[1], site), "rows", numberIn(args[2]));
  if (name === "INDEX") return lineOf(sourcesOf(args[0], site), "columns", numberIn(args[2]));
  const returns = RETURNED[name];
  if (!returns) return [node];
  const sources = args.flatMap((arg, position) => (returns(position, args.length) ? sourcesOf(arg, site) : []));
  // Of a wider range, it is not known which column is meant.
  return sources.filter((source) => !isCells(source) || sizeOf(source.columns) === 1);
}

/** One row or column of each range, counted from 1. Without a number, only a range that has just one. */
export function lineOf(sources: Source[], axis: "rows" | "columns", number: number | undefined): ReadCells[] {
  return sources.filter(isCells).flatMap((cells) => {
    if (sizeOf(cells[axis]) === 1) return [cells];
    return number ? [{ ...cells, [axis]: oneLine(cells[axis].first + number - 1) }] : [];
  });
}

function numberIn(node: Node | null | undefined): number | undefined {
  return node?.type === "Literal" && typeof node.value === "number" ? node.value : undefined;
}

function readCells(reference: Reference, { workbook, sheet, moreRows }: FormulaSite): ReadCells[] {
  const table = reference.type !== "range" && wholeTable(reference, workbook);
  const all = table ? [table] : cellsOf(reference, sheet, workbook);
  if (!moreRows || reference.type !== "range" || reference.rows.lastFixed) return all.map(broadly);
  return all.map((cells) => ({ ...cells, rows: { ...cells.rows, last: cells.rows.last + moreRows }, isBroad: true }));
}

function wholeTable(reference: Exclude<Reference, { type: "range" }>, { tables }: Workbook): Cells | undefined {
  if (reference.type === "table" && reference.columns.length > 0) return undefined;
  const table = tables.get((reference.type === "name" ? reference.name : reference.table).toLowerCase());
  return table && { sheet: table.sheet, rows: table.data, columns: table.columns };
}
