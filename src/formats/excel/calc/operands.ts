import { holds, sizeOf, type Area } from "../../../package/spreadsheet/area.js";
import { CellError, type CellValue } from "../sheetml/read-rows.js";

/** Thrown where Excel's answer is not known for certain. The formula then stores no result. */
export const UNKNOWN = Symbol("unknown");

// An error is thrown while a formula is calculated, and is a value again once it is caught.
export const BAD_VALUE = new CellError("#VALUE!");
export const BAD_NUMBER = new CellError("#NUM!");
export const BAD_REFERENCE = new CellError("#REF!");
export const DIVISION_BY_ZERO = new CellError("#DIV/0!");
export const NOT_AVAILABLE = new CellError("#N/A");

/** The cells of one sheet. */
export interface Grid {
  /** No cell lies beyond these. */
  readonly height: number;
  readonly width: number;
  valueAt(row: number, column: number): CellValue;
  isSubtotal(row: number, column: number): boolean;
  isHidden(row: number): boolean;
}

/** The cell whose formula is being calculated. */
export interface Caller {
  readonly row: number;
  readonly column: number;
  readonly is1904: boolean;
  /** What the formula's reference of this number stands for. */
  operand(index: number): Operand;
}

/** Values in rows and columns, counted from 0. */
export abstract class Block {
  abstract readonly height: number;
  abstract readonly width: number;
  abstract at(row: number, column: number): CellValue;

  /** All is blank below so many rows, which spares reading a million cells of `A:A`. */
  get usedHeight(): number {
    return this.height;
  }

  get usedWidth(): number {
    return this.width;
  }

  forEach(visit: (value: CellValue, row: number, column: number) => void): void {
    const { usedHeight, usedWidth } = this;
    for (let row = 0; row < usedHeight; row++)
      for (let column = 0; column < usedWidth; column++) visit(this.at(row, column), row, column);
  }
}

export class Range extends Block {
  readonly height: number;
  readonly width: number;

  constructor(
    readonly grid: Grid,
    readonly area: Area,
  ) {
    super();
    this.height = sizeOf(area.rows);
    this.width = sizeOf(area.columns);
  }

  at(row: number, column: number): CellValue {
    return this.grid.valueAt(this.area.rows.first + row, this.area.columns.first + column);
  }

  /** The first cell is always read, since an array may have spilled into it. */
  override get usedHeight(): number {
    return Math.min(this.height, Math.max(1, this.grid.height - this.area.rows.first + 1));
  }

  override get usedWidth(): number {
    return Math.min(this.width, Math.max(1, this.grid.width - this.area.columns.first + 1));
  }

  part(row: number, column: number, height: number, width: number): Range {
    const [top, left] = [this.area.rows.first + row, this.area.columns.first + column];
    const area = { rows: { first: top, last: top + height - 1 }, columns: { first: left, last: left + width - 1 } };
    return new Range(this.grid, area);
  }
}

/** An array constant, or the result of calculating with whole ranges. */
export class Matrix extends Block {
  constructor(
    readonly height: number,
    readonly width: number,
    readonly at: (row: number, column: number) => CellValue,
  ) {
    super();
  }
}

/** A list is several ranges that stand as one argument. */
export type Operand = CellValue | Block | Range[];

/** One value. Of a longer range, Excel takes the cell in the caller's row or column. */
export function single(operand: Operand, caller: Caller): CellValue {
  if (Array.isArray(operand)) throw UNKNOWN;
  if (!(operand instanceof Block)) return operand;
  if (!(operand instanceof Range) || operand.height * operand.width === 1) return operand.at(0, 0);
  const { rows, columns } = operand.area;
  if (operand.width === 1) return holds(rows, caller.row) ? operand.at(caller.row - rows.first, 0) : BAD_VALUE;
  if (operand.height > 1) throw UNKNOWN;
  return holds(columns, caller.column) ? operand.at(0, caller.column - columns.first) : BAD_VALUE;
}

export function asBlock(operand: Operand): Block {
  if (operand instanceof Block) return operand;
  if (operand instanceof CellError) throw operand;
  if (Array.isArray(operand)) throw UNKNOWN;
  return new Matrix(1, 1, () => operand);
}

/** The error that `calculate` throws, as a value. */
export function caught<Result>(calculate: () => Result): Result | CellError {
  try {
    return calculate();
  } catch (error) {
    if (error instanceof CellError) return error;
    throw error;
  }
}
