import { areasOf, holdsCell, hullOf, LAST_COLUMN, LAST_ROW, type Area } from "../../../package/spreadsheet/area.js";
import type { Grid } from "../calc/operands.js";
import type { CellValue } from "../sheetml/read-rows.js";
import type { Attachment } from "../template/attach.js";
import { Axis, turnAround, type Turn } from "../template/axis.js";
import { FormattedText, type Cell, type CellFormula, type Row, type Sheet } from "../template/model.js";
import {
  NO_ROW,
  RecordedPicture,
  tooLarge,
  tooManyRows,
  type Recorded,
  type SheetRecord,
} from "../template/recording.js";

/** Gives the value of a cell whose value is not recorded. */
export interface Calculator {
  resultOf(sheet: FilledSheet, row: number, column: number, formula: CellFormula): CellValue;
  /** Called for each cell that is read. */
  spend(): void;
  unknown(): never;
}

/** One copy of something that covers an area of the template. */
export interface Copy extends Area {
  rowTurn: Turn;
  columnTurn: Turn;
}

/** One copy of a sheet in one document. Its rows and columns are the document's. */
export class FilledSheet implements Grid {
  readonly template: Sheet;
  readonly rows: Axis;
  readonly columns: Axis;
  readonly height: number;
  readonly width: number;
  name: string;
  /** By column and row: what replaces a recorded value, such as the numbered heading of a table's column. */
  readonly replaced: (Map<number, CellValue> | undefined)[] = [];

  /** By row: the height in points that wrapped text needs, and whether the reader's program must keep it. */
  readonly fittedRows = new Map<number, { height: number; isSet: boolean }>();

  /** `copy` counts the copies of the template's sheet from 0. */
  constructor(
    readonly record: SheetRecord,
    readonly copy: number,
    private readonly calculator: Calculator,
  ) {
    const template = record.sheet;
    this.template = template;
    this.name = template.name;
    this.rows = record.rows;
    this.columns = placeColumns(record);
    this.height = Math.max(this.rows.length, template.lastFilled.row + this.rows.growth);
    this.width = Math.max(this.columns.length, template.lastFilled.column + this.columns.growth);
    if (this.height > LAST_ROW) throw tooManyRows(template);
    if (this.width > LAST_COLUMN) throw tooManyColumns(template);
  }

  /** Rows with only formats follow the last value. As in Excel, those that are pushed past the sheet's end fall off. */
  *rowNumbers(): Generator<number> {
    for (let row = 1; row <= this.height; row++) yield row;
    for (const source of this.template.rows.keys()) {
      const row = source + this.rows.growth;
      if (row > this.height && row <= LAST_ROW) yield row;
    }
  }

  rowAt(row: number): Row | undefined {
    return this.template.rows.get(this.rows.sourceOf(row));
  }

  /** Undefined too in a blank row, and for a formula whose list has ended. */
  cellAt(row: number, column: number): Cell | undefined {
    const cell = this.rowAt(row)?.byColumn[this.columns.sourceOf(column)];
    return cell && this.isBlank(row, cell) ? undefined : cell;
  }

  isBlank(row: number, { itemSlot }: Cell): boolean {
    return this.record.isBlank(row) || (itemSlot !== undefined && !this.record.valueAt(row, itemSlot));
  }

  recorded(row: number, column: number, slot: number): Recorded {
    const value = this.record.valueAt(row, slot);
    return Array.isArray(value) ? value[this.columns.turnAt(column).index] : value;
  }

  /** The value of markers outside the cells, for the copy that a turn has made. */
  attached({ row, slot }: Attachment, turn?: Turn): Recorded {
    const copy = row === NO_ROW ? NO_ROW : this.rows.firstCopy(row, turn);
    return copy === undefined ? undefined : (this.record.valueAt(copy, slot) as Recorded);
  }

  replace(row: number, column: number, value: CellValue): void {
    this.replaced[column] ??= new Map();
    this.replaced[column].set(row, value);
  }

  valueAt(row: number, column: number): CellValue {
    this.calculator.spend();
    if (this.replaced[column]?.has(row)) return this.replaced[column].get(row);
    const cell = this.cellAt(row, column);
    if (cell?.formula) return this.calculator.resultOf(this, row, column, cell.formula);
    if (cell?.isFilledByArray) return this.calculator.unknown();
    if (cell?.slot !== undefined) return plainValue(this.recorded(row, column, cell.slot));
    if (cell?.value === undefined && this.template.arrays.length > 0) this.#expectNoArray(row, column);
    return cell?.value;
  }

  /** What an array formula puts into an empty cell is left to Excel. */
  #expectNoArray(row: number, column: number): void {
    for (const array of this.template.arrays) {
      this.calculator.spend();
      if (!holdsCell(array, this.rows.sourceOf(row), this.columns.sourceOf(column))) continue;
      if (!array.spills) this.calculator.unknown();
      const top = this.rows.firstCopy(array.rows.first, turnAround(this.rows.turnAt(row), array.rows.first));
      const left = this.columns.firstCopy(array.columns.first);
      // A result is known only if it has one cell.
      if (top && left && this.cellAt(top, left)) this.valueAt(top, left);
    }
  }

  isSubtotal(row: number, column: number): boolean {
    return this.cellAt(row, column)?.formula?.isSubtotal ?? false;
  }

  isHidden(row: number): boolean {
    return this.rowAt(row)?.isHidden ?? false;
  }

  /** All that has become of an area. */
  areasOf({ rows, columns }: Area, rowTurn?: Turn): Area[] {
    return areasOf(this.rows.runs(rows, rowTurn), this.columns.runs(columns));
  }

  /** From the first to the last cell that has come of an area. */
  hullOf({ rows, columns }: Area, rowTurn?: Turn, columnTurn?: Turn): Area | undefined {
    const [rowHull, columnHull] = [
      hullOf(this.rows.runs(rows, rowTurn)),
      hullOf(this.columns.runs(columns, columnTurn)),
    ];
    return rowHull && columnHull && { rows: rowHull, columns: columnHull };
  }

  /** An area inside a loop is copied with each turn. One that reaches out of it is stretched, up to the first gap. */
  copiesOf(area: Area): Copy[] {
    const copies: Copy[] = [];
    for (const rowTurn of this.rows.turnsAround(area.rows)) {
      const [rows] = this.rows.runs(area.rows, rowTurn);
      for (const columnTurn of rows ? this.columns.turnsAround(area.columns) : []) {
        const [columns] = this.columns.runs(area.columns, columnTurn);
        if (columns) copies.push({ rows: rows!, columns, rowTurn, columnTurn });
      }
    }
    return copies;
  }
}

export function plainValue(recorded: Recorded): CellValue {
  if (recorded instanceof FormattedText) return recorded.text;
  return recorded instanceof RecordedPicture ? undefined : recorded;
}

function tooManyColumns(sheet: Sheet): Error {
  return tooLarge(sheet, "The data needs more than the 16,384 columns that Excel has.");
}

/** The longest list decides. Columns whose tags never ran stay as they are. */
function placeColumns({ sheet, columnCounts }: SheetRecord): Axis {
  const columns = new Axis(sheet.columnPlan, LAST_COLUMN);
  let next = 1;
  for (const loop of sheet.columnPlan.loops) {
    for (; next < loop.first; next++) columns.add(next);
    for (let turn = columnCounts.get(loop) ?? 1; turn > 0; turn--) {
      columns.startTurn(loop);
      for (let column = loop.first; column <= loop.last; column++) columns.add(column);
      if (columns.length > LAST_COLUMN) throw tooManyColumns(sheet);
    }
    next = loop.last + 1;
  }
  return columns;
}
