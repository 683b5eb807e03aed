import type { Area } from "../../../package/spreadsheet/area.js";
import type { Reference } from "../sheetml/formula.js";
import { findName, plainReference, sheetsOf, type Cell, type CellFormula, type Sheet, type Workbook } from "./model.js";

/** Cells of the template. */
export interface Cells extends Area {
  sheet: Sheet;
}

export interface FormulaCell extends CellFormula {
  sheet: Sheet;
  row: number;
  cell: Cell;
}

export function* formulasOf({ sheets }: Workbook): Generator<FormulaCell> {
  for (const sheet of sheets)
    for (const { number, cells } of sheet.rows.values())
      for (const cell of cells) if (cell.formula) yield { ...cell.formula, sheet, row: number, cell };
}

/** The template's cells that a reference names, directly or through a name or a table. */
export function cellsOf(reference: Reference, own: Sheet | undefined, workbook: Workbook, depth = 0): Cells[] {
  const sheets = sheetsOf(reference, own, workbook);
  if (reference.type === "range")
    return sheets.map((sheet) => ({ sheet, rows: reference.rows, columns: reference.columns }));
  const table = workbook.tables.get((reference.type === "name" ? reference.name : reference.table).toLowerCase());
  if (table && reference.type === "table" && reference.columns.length > 0) {
    const columns = reference.columns.map(
      (wanted) =>
        table.columns.first + table.columnNames.findIndex((name) => name.toLowerCase() === wanted.toLowerCase()),
    );
    const span = { first: Math.min(...columns), last: Math.max(...columns) };
    return [{ sheet: table.sheet, rows: table.data, columns: span }];
  }
  const named = reference.type === "name" && depth < 3 ? findName(workbook, reference.name, sheets[0]) : undefined;
  const target = named && plainReference(named);
  return target ? cellsOf(target, own, workbook, depth + 1) : [];
}
