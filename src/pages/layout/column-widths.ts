import type { Cell, Paragraph, Table } from "../flow.js";
import type { Area } from "./area.js";
import { cutIntoPieces } from "./cut-into-pieces.js";

/** Of a column that the file gives no width. */
const NARROWEST = 12;

/** The room that content needs: `least` when it wraps wherever it may, and `most` when it never does. */
interface Need {
  least: number;
  most: number;
}

const sum = (widths: readonly number[]): number => widths.reduce((total, width) => total + width, 0);

/**
 * The widths of a table's columns. The file's grid is what Word last worked out, so autofit starts from it, and changes
 * only the columns whose new content needs more.
 */
export function columnWidths(table: Table, area: Area): number[] {
  const room = area.width - Math.max(table.indent, 0) + 2 * Math.max(-table.indent, 0);
  const grid = withoutEmptyColumns(table, room);
  const share = table.widthShare && (table.widthShare * (area.width + 2 * Math.max(-table.indent, 0))) / sum(grid);
  const widths = share ? grid.map((width) => width * share) : grid;
  if (!table.autofit) return widths;

  const needs = columnNeeds(table, widths, area);
  const limit = table.autofit === "beyond" ? Math.max(room, sum(widths)) : sum(widths);
  const least = needs.map((need) => need.least);
  const kept = widths.map((width, column) => Math.max(width, least[column]!));
  const wanted = kept.map((width, column) => Math.max(width, needs[column]!.most));
  if (sum(wanted) <= limit) return wanted;
  if (sum(kept) <= limit) return between(kept, wanted, limit);
  // A word that is longer than any column could be is cut, so it must not squeeze the others' words.
  if (sum(least) > limit)
    return between(
      least.map((width, column) => Math.min(width, widths[column]!)),
      least,
      limit,
    );
  return between(least, kept, limit);
}

/** The widths at the same share of the way from the narrow ones to the wide ones, which add up to `total`. */
function between(narrow: readonly number[], wide: readonly number[], total: number): number[] {
  const share = (total - sum(narrow)) / (sum(wide) - sum(narrow)) || 0;
  return narrow.map((width, column) => width + (wide[column]! - width) * share);
}

/** A cell whose columns have no width gets a share of the room that is left. */
function withoutEmptyColumns({ columns, rows }: Table, room: number): number[] {
  const empty = new Set<number>();
  const widths = [...columns];
  for (const { cells } of rows) {
    for (const { column, columnSpan } of cells) {
      while (widths.length < column + columnSpan) widths.push(0);
      if (widths[column]! < 1 && sum(widths.slice(column, column + columnSpan)) < 1) empty.add(column);
    }
  }
  const share = Math.max(NARROWEST, (room - sum(widths)) / empty.size);
  return widths.map((width, column) => (empty.has(column) ? share : width));
}

function columnNeeds({ rows }: Table, widths: readonly number[], area: Area): Need[] {
  const needs = widths.map(() => ({ least: 0, most: 0 }));
  for (const { cells } of rows) {
    for (const cell of cells) {
      if (cell.columnSpan > 1 || cell.style.direction) continue;
      const need = needs[cell.column]!;
      const { least, most } = cellNeed(cell, widths[cell.column]!, area);
      need.least = Math.max(need.least, cell.style.noWrap && cell.style.hasAutomaticWidth ? most : least);
      if (cell.style.hasAutomaticWidth) need.most = Math.max(need.most, most);
    }
  }
  // A column with nothing but merged cells has no words to tell how narrow it may get.
  return needs.map((need, column) => (need.least > 0 ? need : { least: widths[column]!, most: 0 }));
}

/** A table in the cell keeps the room that it has. */
function cellNeed({ blocks, style: { margins } }: Cell, width: number, area: Area): Need {
  const need = { least: 0, most: 0 };
  for (const block of blocks) {
    if (block.type === "paragraph") addNeed(block, need, area);
    else need.least = Math.max(need.least, Math.min(sum(block.columns), width - margins.left - margins.right));
  }
  need.least += margins.left + margins.right;
  need.most += margins.left + margins.right;
  return need;
}

function addNeed(block: Paragraph, need: Need, area: Area): void {
  const indents = block.style.indentLeft + block.style.indentRight;
  let word = 0;
  let line = block.style.indentFirst;
  for (const { kind, width, mayStartLine } of cutIntoPieces(block, area)) {
    if (mayStartLine) word = 0;
    line = kind === "break" ? 0 : line + width;
    if (kind === "space") continue;
    word += width;
    need.least = Math.max(need.least, word + indents);
    need.most = Math.max(need.most, line + indents);
  }
}
