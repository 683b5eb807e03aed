import { Decimal } from "decimal.js";
import { format, getFormatDateInfo, isDateFormat, isValidFormat } from "numfmt";
import type { FieldNode } from "../../fields/field-tree.js";
import type { Json } from "../../fields/field.js";
import { quote } from "../../fields/quote.js";
import { memoize } from "../../fields/render-options.js";
import { serialFrom1900 } from "../../package/spreadsheet/dates.js";
import { exactNumber } from "../typed-number.js";
import { typedText } from "../typed-text.js";
import { Doubt, type Typing } from "../typing.js";
import { unknownSystemOf, withYearOfCalendar } from "../xlsx/other-calendars.js";

export interface NumberCell {
  number: number;
  /** The cell's number format, such as `00000` or `yyyy-mm-dd`. */
  format: string;
  /** True in a workbook that counts its days from 1904. */
  from1904: boolean;
}

/** Text is trimmed, and empty for a blank cell. */
export type Cell = string | boolean | NumberCell | Doubt;

export interface Row {
  /** From 1, as a spreadsheet shows it. */
  number: number;
  cells: (Cell | undefined)[];
  isHidden?: boolean;
  /** True when a formula in it sums the cells above itself. */
  addsUpAbove?: boolean;
  /** True for the totals row of one of Excel's tables. */
  isDeclaredTotal?: boolean;
}

/** All that a spreadsheet shows or keeps of a number. */
const SHEET_DIGITS = 15;
const LAST_DAY = 2_958_465;
/** Plain numbers that are taken for days in a date column: 1927 to 2119. */
const [FIRST_LIKELY_DAY, LAST_LIKELY_DAY] = [10_000, 80_000];
const ERROR_VALUE = /^#(N\/A|NAME\?|(DIV\/0|VALUE|REF|NUM|NULL|SPILL|CALC)!)$/;
const ROUNDED_BY_EXCEL = /^\d[.,]\d{1,5}E\+(1[1-9]|[23]\d)$/;

const shapeOf = memoize((pattern): "number" | "time" | "date" => {
  if (!isDateFormat(pattern)) return "number";
  const { year, month, day } = getFormatDateInfo(pattern);
  return year || month || day ? "date" : "time";
});

const unknownPartOf = memoize((pattern) => unknownSystemOf(pattern) ?? (isValidFormat(pattern) ? "" : "codes"));

export function isBlankCell(cell: Cell | undefined): cell is "" | undefined {
  return cell === undefined || cell === "";
}

export function filledCells({ cells }: Row): Cell[] {
  return cells.filter((cell): cell is Cell => !isBlankCell(cell));
}

export function cellError(shown: string): Doubt {
  return new Doubt(`The cell shows the error ${shown}.`, "CELL_ERROR");
}

/** The cell as a person reads it. */
export function cellText(cell: Cell | undefined, locale?: string): string {
  if (cell === undefined || cell instanceof Doubt) return "";
  if (typeof cell !== "object") return String(cell);
  if (/^(general|@)$/i.test(cell.format)) return shownNumber(cell).toFixed();
  const isDate = shapeOf(cell.format) === "date";
  const number = isDate ? serialFrom1900(cell.number, cell.from1904) : cell.number;
  const pattern = isDate ? withYearOfCalendar(cell.format, number) : cell.format;
  const shown = format(pattern, number, { locale, throws: false, invalid: "", overflow: "" });
  return shown.trim() || shownNumber(cell).toFixed();
}

export function cellValue(cell: Cell, node: FieldNode, typing: Typing): Json | Doubt {
  if (cell instanceof Doubt || typeof cell === "boolean") return cell;
  const { kind } = node.field;
  const { locale } = typing.context;
  if (typeof cell === "string") {
    if (ERROR_VALUE.test(cell)) return cellError(cell);
    if (kind !== "TEXT" || !ROUNDED_BY_EXCEL.test(cell)) return typedText(cell, node, typing);
    return new Doubt(
      `${quote(cell)} is a long number that a spreadsheet has rounded. Format the column as text and enter it again.`,
    );
  }
  if (kind === "LIST" && node.item) return cellValue(cell, node.item, typing);
  const shape = shapeOf(cell.format);
  if (kind === "DATE" || kind === "DATETIME") return momentOf(cell, shape);
  if (kind === "NUMBER" || kind === "BOOLEAN") {
    if (shape === "number") return exactNumber(shownNumber(cell));
    return new Doubt(
      `Expected a number, but the cell is formatted as the ${shape} ${cellText(cell, locale)}.`,
      "WRONG_TYPE",
    );
  }
  if (Math.abs(cell.number) >= 10 ** SHEET_DIGITS) {
    return new Doubt(
      `A spreadsheet keeps only ${SHEET_DIGITS} digits of a number. Format the column as text and enter it again.`,
    );
  }
  const text = cellText(cell, locale);
  const unknown = unknownPartOf(cell.format);
  if (unknown) {
    const message = `The cell is read as ${quote(text)}, without the ${unknown} of its format ${quote(cell.format)}. Enter it as text to keep its look.`;
    typing.warn({ code: "CELL_FORMAT", message });
  }
  return typedText(text, node, typing);
}

function shownNumber({ number }: NumberCell): Decimal {
  return new Decimal(number.toPrecision(SHEET_DIGITS));
}

function momentOf(cell: NumberCell, shape: string): string {
  const { number } = cell;
  if (shape === "time" && number >= 0 && number < 1) return format("hh:mm:ss", number);
  const [first, last] = shape === "number" ? [FIRST_LIKELY_DAY, LAST_LIKELY_DAY] : [1, LAST_DAY];
  const day = serialFrom1900(cell.number, cell.from1904);
  if (day < first || day > last) return shownNumber(cell).toFixed();
  return format(Number.isInteger(day) ? "yyyy-mm-dd" : 'yyyy-mm-dd"T"hh:mm:ss', day);
}
