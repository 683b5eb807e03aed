import type { TableFormat, Width } from "../styles/table-format.js";
import type { DraftCell } from "./cell-borders.js";

/** Programs that leave the widths to Word write columns no wider than this. */
const TOKEN_WIDTH = 5;

/**
 * The widths of a table's columns. The grid is Word's own last layout, so it is trusted where it can be that.
 * Otherwise, and in a fixed layout, the widths that the cells ask for count.
 */
export function columnWidths(grid: number[], rows: DraftCell[][], table: TableFormat, textWidth: number): number[] {
  const count = rows.reduce((most, row) => Math.max(most, endOf(row.at(-1))), 0);
  const isUsable = grid.length >= count && grid.some((width) => width > TOKEN_WIDTH);
  const whole = table.width.length ?? (table.width.share ?? 1) * textWidth;
  if (isUsable && table.autofit) return widened(grid.slice(0, count), table.width);

  const lengthOf = ({ length, share }: Width): number | undefined => length ?? (share && share * whole);
  const asked: (number | undefined)[] = Array.from({ length: count });
  for (const row of rows) {
    for (const { cell, format } of row) {
      const length = isUsable ? format.width.length : lengthOf(format.width);
      if (cell.columnSpan === 1) asked[cell.column] ??= length;
    }
  }
  if (isUsable) return widened(asked.every(Boolean) ? (asked as number[]) : grid.slice(0, count), table.width);

  const open = asked.filter((width) => !width).length;
  const isSized = !table.autofit || table.width.length || table.width.share;
  const rest = isSized ? Math.max(TOKEN_WIDTH, (whole - sum(asked)) / open) : 0;
  return widened(
    asked.map((width) => width ?? rest),
    table.width,
  );
}

const endOf = (draft: DraftCell | undefined): number => (draft ? draft.cell.column + draft.cell.columnSpan : 0);
const sum = (widths: (number | undefined)[]): number => widths.reduce<number>((total, width = 0) => total + width, 0);

/** Columns fill the width that their table asks for. */
function widened(columns: number[], { length = 0 }: Width): number[] {
  const total = sum(columns);
  return total > 0 && total < length - 1 ? columns.map((width) => (width * length) / total) : columns;
}
