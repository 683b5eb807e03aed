import { format, isDateFormat, isValidFormat } from "numfmt";
import { dateOfSerial, serialFrom1900 } from "../../../package/spreadsheet/dates.js";
import { builtInFormat } from "./cell-formats.js";

const DAY = { year: "numeric", month: "numeric", day: "numeric", timeZone: "UTC" } as const;

/** The formats that Excel takes from the reader's system. */
const SYSTEM_FORMATS = new Map<string, Intl.DateTimeFormatOptions>([
  [builtInFormat("14").code, DAY],
  [builtInFormat("22").code, { ...DAY, hour: "numeric", minute: "numeric" }],
]);

/** A number as a cell of this format shows it. */
export function shownText(number: number, code: string, is1904: boolean, locale: string): string {
  const options = SYSTEM_FORMATS.get(code);
  const date = options && dateOfSerial(number, is1904);
  if (date) return date.toLocaleString(locale, options);
  if (!isValidFormat(code)) return String(number);
  return format(code, isDateFormat(code) ? serialFrom1900(number, is1904) : number, { locale, nbsp: false }).trim();
}
