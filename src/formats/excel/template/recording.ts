import { DocgateError } from "../../../errors/docgate-error.js";
import { holds, LAST_ROW, type Lines } from "../../../package/spreadsheet/area.js";
import type { Picture } from "../../../pictures/picture.js";
import type { Size } from "../../writers/picture-size.js";
import type { CellValue } from "../sheetml/read-rows.js";
import { Axis } from "./axis.js";
import type { FormattedText, Loop, Sheet } from "./model.js";

/** A picture of the data, with what its marker and the request say about its size. */
export class RecordedPicture {
  /** The further pictures of its cell. */
  beside: readonly RecordedPicture[] = [];

  constructor(
    readonly picture: Picture,
    readonly asked: Partial<Size>,
    /** The pixels to keep for the width at which it shows. Undefined keeps them all. */
    readonly pixelsFor: (width: number) => number | undefined,
  ) {}
}

export type Recorded = CellValue | FormattedText | RecordedPicture;

/** In a `<#columns>`, a slot holds one value for each turn. */
export type SlotValue = Recorded | Recorded[];

/** Stands for the row of the markers that belong to none. */
export const NO_ROW = 0;

export function tooLarge({ location }: { location: string }, what: string): DocgateError {
  return DocgateError.fromProblems("LIMIT_EXCEEDED", [{ code: "LIMIT_EXCEEDED", message: what, location }]);
}

export function tooManyRows(sheet: Sheet): DocgateError {
  return tooLarge(sheet, "The data needs more than the 1,048,576 rows that Excel has.");
}

/** What the program says about one copy of a sheet. */
export class SheetRecord {
  readonly rows: Axis;
  readonly columnCounts = new Map<Loop, number>();
  /** The rows after which a `<#pagebreak>` starts a page. */
  readonly breaks = new Set<number>();
  /** By slot, and then by the document's row: a few long arrays cost the garbage collector less than one for each row. */
  readonly #values: SlotValue[][] = [];
  readonly #blankRows = new Set<number>();

  constructor(readonly sheet: Sheet) {
    this.rows = new Axis(sheet.rowPlan, LAST_ROW);
  }

  valueAt(row: number, slot: number): SlotValue {
    return this.#values[slot]?.[row];
  }

  store(row: number, slot: number, value: SlotValue): void {
    this.#values[slot] ??= [];
    this.#values[slot][row] = value;
  }

  /** True for a row that has only its formats. */
  isBlank(row: number): boolean {
    return this.#blankRows.has(row);
  }

  startTurn(loop: Loop): void {
    if (this.sheet.tables.length > 0) this.keepTablesValid(loop.above.last + 1);
    this.rows.startTurn(loop);
  }

  addRow(source: number): void {
    if (this.sheet.tables.length > 0) this.keepTablesValid(source);
    if (this.rows.length >= LAST_ROW) throw tooManyRows(this.sheet);
    this.rows.add(source);
  }

  addBlankRow(source: number): void {
    this.addRow(source);
    this.#blankRows.add(this.rows.length);
  }

  addRows({ first, last }: Lines): void {
    for (let row = first; row <= last; row++) this.addRow(row);
  }

  /** A table needs a row under its heading, even if blocks have removed them all. */
  keepTablesValid(next: number): void {
    const previous = this.rows.length > 0 ? this.rows.sourceOf(this.rows.length) : 0;
    const table = this.sheet.tables.find(
      ({ hasHeading, rows, data }) => hasHeading && rows.first === previous && !holds(data, next),
    );
    if (!table) return;
    const { first, last } = table.data;
    let source = first;
    while (source < last && !this.sheet.rows.has(source)) source++;
    this.rows.add(source);
    this.#blankRows.add(this.rows.length);
  }
}

/** What a program gathers while it runs. Formulas may point anywhere, so nothing is written before it has ended. */
export class Recording {
  sheets: SheetRecord[] = [];
  sheet!: SheetRecord;
  /** The document's row whose values are being recorded. */
  row = NO_ROW;
  /** The turn of the current `<#columns>`. */
  column = 0;
  /** The number, date or boolean that a marker among tags has given to the current cell. */
  typed: CellValue = undefined;
  /** The pictures and the addresses of links that the current cell's markers have given. */
  pictures: RecordedPicture[] = [];
  links: string[] = [];
  /** For lists side by side: the row before their first, and the turn of the current list. */
  sideStart = 0;
  sideTurn = 0;

  store(slot: number, value: Recorded): void {
    this.sheet.store(this.row, slot, value);
  }

  /** Records the value for the turn of the current `<#columns>`. */
  storeByColumn(slot: number, value: Recorded): void {
    const turns = (this.sheet.valueAt(this.row, slot) ?? []) as Recorded[];
    turns[this.column] = value;
    this.sheet.store(this.row, slot, turns);
  }
}
