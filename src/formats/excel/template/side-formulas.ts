import { holds, type Lines } from "../../../package/spreadsheet/area.js";
import type { Reference } from "../sheetml/formula.js";
import type { Cell, Sheet, Workbook } from "./model.js";
import { cellsOf } from "./template-cells.js";

/** False for a reference to all the copies of a repeated cell, or to its first. */
export function followsOwnRow(reference: Reference): boolean {
  if (reference.type === "range") return !reference.rows.firstFixed || !reference.rows.lastFixed;
  return reference.type === "table" ? reference.sections.includes("this row") : reference.takes === "value";
}

/** The cells of a loop that a formula in it reads for its own item, directly or through other formulas. */
export function itemCellsOf(start: Cell, loop: Lines, sheet: Sheet, workbook: Workbook): Set<Cell> {
  const found = new Set([start]);
  for (const { formula } of found) {
    const references = formula?.formula.references.filter(followsOwnRow) ?? [];
    for (const cells of references.flatMap((reference) => cellsOf(reference, sheet, workbook))) {
      if (cells.sheet !== sheet) continue;
      for (let row = Math.max(loop.first, cells.rows.first); row <= Math.min(loop.last, cells.rows.last); row++)
        for (const cell of sheet.rows.get(row)?.cells ?? []) if (holds(cells.columns, cell.column)) found.add(cell);
    }
  }
  return found;
}
