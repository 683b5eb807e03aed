// Gives each row with wrapped text the height that the text needs. Excel does that only when a cell is edited, and never
// for merged cells.
import { getOrAdd } from "../../../collections/get-or-add.js";
import type { Problem } from "../../../errors/docgate-error.js";
import { addressOf, cellArea, oneLine, type Area, type Lines } from "../../../package/spreadsheet/area.js";
import { parseFragment } from "../../../package/xml/parse.js";
import { child, elementsOf, isElement } from "../../../package/xml/tree.js";
import type { RulerFont, TextRuler, TextSpan } from "../../../pages/text-ruler.js";
import { openRuler } from "../../writers/open-ruler.js";
import { isOn, readFont } from "../sheetml/cell-looks.js";
import { cellLocation } from "../template/draft.js";
import { FormattedText } from "../template/model.js";
import { storedHeight, type Wrapping, type WrappingCell, type WrappingRow } from "../template/wrapping-rows.js";
import type { FilledSheet } from "./filled-sheet.js";
import type { FilledWorkbook } from "./filled-workbook.js";

// Excel lays a sheet out in whole pixels. Other lengths here are points.
const PIXEL = 0.75;
const CELL_PADDING = 5 * PIXEL;
const LINE_PADDING = 2 * PIXEL;
const HIGHEST_ROW = 409;
const USUAL_DIGITS = 8;
/** Text that is only this much too long may well fit in Excel, so it is no reason for a warning. */
const DOUBT = 1.1;

/** The text of one cell of the document. */
interface Wrapped {
  area: Area;
  spans: TextSpan[];
  room: number;
  height: number;
}

type Warn = (warning: Problem) => void;

export async function fitRows(workbook: FilledWorkbook, wrapping: Wrapping, warn?: Warn): Promise<void> {
  const ruler = await openRuler();
  for (const sheet of workbook.sheets) new RowFitter(sheet, workbook, wrapping, ruler, warn).fit();
}

class RowFitter {
  readonly #digitWidth: number;
  readonly #usualHeight: number;
  readonly #widths = new Map<number, number>();
  readonly #runFonts = new Map<string, RulerFont>();
  readonly #merges = new Map<string, Area>();
  readonly #told = new Set<string>();

  constructor(
    private readonly sheet: FilledSheet,
    private readonly workbook: FilledWorkbook,
    private readonly wrapping: Wrapping,
    private readonly ruler: TextRuler,
    private readonly warn: Warn | undefined,
  ) {
    const { font } = wrapping.usual;
    this.#digitWidth = inPixels(ruler.widthOf({ text: "0", font }));
    const stored = child(sheet.template.root, "sheetFormatPr")?.attributes.defaultRowHeight;
    this.#usualHeight = Number(stored) || lineHeight(ruler.lineHeight(font));
  }

  fit(): void {
    const { sheet } = this;
    if (![...sheet.template.rows.values()].some((row) => this.wrapping.rows.has(row))) return;
    for (const area of this.workbook.merges.get(sheet) ?? sheet.template.merges)
      this.#merges.set(addressOf(area.rows.first, area.columns.first), area);
    const merged: Wrapped[] = [];
    for (const number of sheet.rowNumbers()) {
      const row = sheet.rowAt(number);
      const plan = row && this.wrapping.rows.get(row);
      if (plan) this.#fitRow(number, plan, merged);
    }
    // Only now is it known what the rows under them have.
    for (const text of merged) this.#fitMerged(text);
  }

  #fitRow(row: number, { cells, looks, neverShrinks }: WrappingRow, merged: Wrapped[]): void {
    const stored = storedHeight(this.sheet.rowAt(row));
    if (stored.isSet && !this.warn && this.#merges.size === 0) return;
    const single: Wrapped[] = [];
    for (const cell of cells) {
      for (const { first, last } of this.sheet.columns.runs(oneLine(cell.column))) {
        for (let column = first; column <= last; column++) {
          const merge = this.#merges.size > 0 ? this.#merges.get(addressOf(row, column)) : undefined;
          const text = merge && !cell.isDynamic ? undefined : this.#wrap(merge ?? cellArea(row, column), cell);
          if (text) (merge ? merged : single).push(text);
          if (text && !merge && cell.isDynamic)
            this.#check(text, stored.isSet ? stored.height! : HIGHEST_ROW, stored.isSet);
        }
      }
    }
    if (stored.isSet) return;
    const isFixed = !cells.some(({ isDynamic }) => isDynamic);
    if (isFixed && single.every(({ spans, room }) => this.ruler.wrap(spans, room * DOUBT).length === 1)) return;
    const tallest = Math.max(...looks.map(({ font }) => lineHeight(this.ruler.lineHeight(font))));
    const least = Math.max(this.#usualHeight, neverShrinks ? (stored.height ?? 0) : 0);
    const needed = single.reduce((most, { height }) => Math.max(most, height), tallest);
    // A row of one line is left to the reader's program, unless it has an old height to replace.
    if (needed === tallest && stored.height === undefined) return;
    this.sheet.fittedRows.set(row, { height: Math.min(Math.max(needed, least), HIGHEST_ROW), isSet: false });
  }

  /** What is missing goes to the last rows that may grow. Their height is set, or the reader's program would undo it. */
  #fitMerged(text: Wrapped): void {
    const { sheet } = this;
    const rows = numbersOf(text.area.rows).filter((row) => !sheet.isHidden(row));
    const total = (): number => rows.reduce((sum, row) => sum + this.#heightOf(row), 0);
    let missing = text.height - total();
    const free = rows.filter((row) => sheet.rowAt(row) && !storedHeight(sheet.rowAt(row)).isSet);
    for (const row of this.ruler.wrap(text.spans, text.room).length > 1 ? free.toReversed() : []) {
      const height = Math.min(this.#heightOf(row) + Math.max(missing, 0), HIGHEST_ROW);
      missing -= height - this.#heightOf(row);
      sheet.fittedRows.set(row, { height, isSet: true });
      if (missing <= 0) break;
    }
    this.#check(text, total(), free.length === 0);
  }

  #heightOf(row: number): number {
    return this.sheet.fittedRows.get(row)?.height ?? storedHeight(this.sheet.rowAt(row)).height ?? this.#usualHeight;
  }

  /** Undefined for a cell that shows no text. */
  #wrap(area: Area, { look: { font, indent } }: WrappingCell): Wrapped | undefined {
    const spans = this.#spansAt(area.rows.first, area.columns.first, font);
    const width = numbersOf(area.columns).reduce((sum, column) => sum + this.#widthOf(column), 0);
    if (spans.length === 0 || width === 0) return undefined;
    const room = width - CELL_PADDING - indent * this.ruler.widthOf({ text: "   ", font });
    const height = this.ruler.wrap(spans, room).reduce((sum, line) => sum + lineHeight(line.height), 0);
    return { area, spans, room, height };
  }

  #spansAt(row: number, column: number, font: RulerFont): TextSpan[] {
    const { sheet } = this;
    const value = this.workbook.calculation.valueOf(sheet, row, column);
    if (typeof value !== "string" || value === "") return [];
    const slot = sheet.cellAt(row, column)?.slot;
    const recorded = slot === undefined ? undefined : sheet.recorded(row, column, slot);
    if (!(recorded instanceof FormattedText)) return [{ text: value, font }];
    const readRunFont = (xml: string): RulerFont => readFont(parseFragment(xml).find(isElement)!, font);
    return recorded.runs.map(({ text, properties }) => ({
      text,
      font: properties ? getOrAdd(this.#runFonts, properties, readRunFont) : font,
    }));
  }

  #widthOf(column: number): number {
    return getOrAdd(this.#widths, this.sheet.columns.sourceOf(column), this.#findWidth);
  }

  readonly #findWidth = (column: number): number => {
    const { root } = this.sheet.template;
    const { width, hidden } =
      elementsOf(child(root, "cols")).find(
        ({ attributes: { min, max } }) => Number(min) <= column && column <= Number(max),
      )?.attributes ?? {};
    const { defaultColWidth, baseColWidth = USUAL_DIGITS } = child(root, "sheetFormatPr")?.attributes ?? {};
    if (isOn(hidden)) return 0;
    const digits = Number(width ?? defaultColWidth);
    if (digits >= 0) return inPixels(digits * this.#digitWidth);
    // Excel rounds the usual width up to eight pixels.
    return Math.ceil((Number(baseColWidth) * this.#digitWidth + CELL_PADDING) / (8 * PIXEL)) * 8 * PIXEL;
  };

  /** Warns, once for a cell of the template, when lines of its text are lost in so much height. */
  #check({ area, spans, room, height }: Wrapped, available: number, isSet: boolean): void {
    if (!this.warn || height <= available) return;
    const lines = this.ruler.wrap(spans, room * DOUBT);
    if (lines.length === 1 || lines.reduce((sum, line) => sum + line.height, 0) <= available + LINE_PADDING) return;
    const { template, rows, columns, name } = this.sheet;
    const [row, column] = [area.rows.first, area.columns.first];
    const location = cellLocation(template, rows.sourceOf(row), columns.sourceOf(column));
    if (this.#told.has(location)) return;
    this.#told.add(location);
    const advice = isSet
      ? "The row's height is set by hand. Choose Format > AutoFit Row Height in the template, and it will grow."
      : `A row can be only ${HIGHEST_ROW} pt high. Widen the column.`;
    const message = `The text in ${addressOf(row, column)} of the result's sheet "${name}" needs about ${Math.round(height)} pt and has ${Math.round(available)}. ${advice}`;
    this.warn({ code: "TEXT_CUT_OFF", message, location });
  }
}

function inPixels(points: number): number {
  return Math.round(points / PIXEL) * PIXEL;
}

function lineHeight(ofFont: number): number {
  return inPixels(ofFont + LINE_PADDING);
}

function numbersOf({ first, last }: Lines): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}
