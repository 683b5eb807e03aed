import { isOneCell, oneLine, type Area } from "../../../package/spreadsheet/area.js";
import type { Cell, Row } from "../template/model.js";
import { plainValue, type FilledSheet } from "./filled-sheet.js";

/** The merged cells of a document's sheet: the template's own, and those that `?merge` makes of equal neighbours. */
export function placeMerges(sheet: FilledSheet): Area[] {
  const { merges: own, mergingRows } = sheet.template;
  const merges = new Map<string, Area>();
  for (const area of own)
    for (const copy of sheet.copiesOf(area)) merges.set(keyOf(copy.rows.first, copy.columns.first), copy);
  for (const row of mergingRows) {
    // A change in one column also ends the merges to its right.
    const starts = new Set<number>();
    for (const cell of row.cells.filter(({ merges }) => merges)) {
      for (const columns of sheet.columns.runs(oneLine(cell.column)))
        for (let column = columns.first; column <= columns.last; column++)
          mergeDown(sheet, row, cell, column, merges, starts);
    }
  }
  return [...merges.values()].filter((area) => !isOneCell(area));
}

const keyOf = (row: number, column: number): string => `${row} ${column}`;

function mergeDown(
  sheet: FilledSheet,
  { number }: Row,
  { slot }: Cell,
  column: number,
  merges: Map<string, Area>,
  starts: Set<number>,
): void {
  let open: { area: Area; value: unknown } | undefined;
  for (const run of sheet.rows.runs(oneLine(number))) {
    for (let row = run.first; row <= run.last; row++) {
      const { rows, columns } = merges.get(keyOf(row, column)) ?? { rows: oneLine(row), columns: oneLine(column) };
      const value = plainValue(sheet.recorded(row, column, slot!));
      if (open && value !== undefined && open.value === value && open.area.rows.last === row - 1 && !starts.has(row)) {
        open.area.rows.last = rows.last;
        merges.delete(keyOf(row, column));
        sheet.replace(row, column, undefined);
      } else {
        open = { area: { rows: { ...rows }, columns }, value };
        merges.set(keyOf(row, column), open.area);
        starts.add(row);
      }
    }
  }
}
