import { cellArea, holdsCell, isOneCell, oneLine, type Area } from "../../../package/spreadsheet/area.js";
import { append } from "../../../package/xml/editing.js";
import type { Axis } from "../template/axis.js";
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
    for (const cell of row.cells.filter(({ merges }) => merges === "down"))
      for (const column of copiesOf(sheet.columns, cell.column)) mergeDown(sheet, row, cell, column, merges, starts);
  }
  const leftward = [...mergingRows].filter(({ cells }) => cells.some(({ merges }) => merges === "left"));
  if (leftward.length > 0) mergeLeft(sheet, leftward, merges);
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
  for (const row of copiesOf(sheet.rows, number)) {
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

/** As in Word, a cell stays apart if it or its neighbour is merged downwards, or if it holds a picture. */
function mergeLeft(sheet: FilledSheet, templateRows: readonly Row[], merges: Map<string, Area>): void {
  const tall = new Map<number, Area[]>();
  for (const area of merges.values())
    if (area.rows.last > area.rows.first)
      for (let row = area.rows.first; row <= area.rows.last; row++) append(tall, row, area);

  for (const { number, cells } of templateRows) {
    const marked = new Set(
      cells.flatMap((cell) => (cell.merges === "left" ? copiesOf(sheet.columns, cell.column) : [])),
    );
    const last = Math.max(...marked);
    for (const row of copiesOf(sheet.rows, number)) {
      let left: Area | undefined;
      for (let column = 1; column <= last; column++) {
        const own = merges.get(keyOf(row, column)) ?? cellArea(row, column);
        const text = tall.get(row)?.some((area) => holdsCell(area, row, column))
          ? undefined
          : textAt(sheet, row, column);
        if (left && marked.has(column) && text === textAt(sheet, row, left.columns.first)) {
          left = { rows: left.rows, columns: { first: left.columns.first, last: own.columns.last } };
          merges.set(keyOf(row, left.columns.first), left);
          merges.delete(keyOf(row, column));
          sheet.replace(row, column, undefined);
        } else left = text === undefined ? undefined : own;
        column = own.columns.last;
      }
    }
  }
}

/** Undefined for a cell that cannot be merged. */
function textAt(sheet: FilledSheet, row: number, column: number): string | undefined {
  const cell = sheet.cellAt(row, column);
  const [sourceRow, sourceColumn] = [sheet.rows.sourceOf(row), sheet.columns.sourceOf(column)];
  const isInTable = sheet.template.tables.some((table) => holdsCell(table, sourceRow, sourceColumn));
  if (isInTable || cell?.formula || cell?.pictureSlot !== undefined) return undefined;
  return String((cell?.slot === undefined ? cell?.value : plainValue(sheet.recorded(row, column, cell.slot))) ?? "");
}

/** The lines of the document that have come of one of the template's. */
function copiesOf(axis: Axis, line: number): number[] {
  return axis
    .runs(oneLine(line))
    .flatMap(({ first, last }) => Array.from({ length: last - first + 1 }, (_, index) => first + index));
}
