import { format, isDateFormat, isValidFormat } from "numfmt";
import { dateOfSerial } from "../../../package/spreadsheet/dates.js";
import type { CellValue } from "../sheetml/read-rows.js";
import { LONGEST_TEXT } from "../sheetml/strings.js";
import { eachValue } from "./aggregate-functions.js";
import { denoise, toBoolean, toInteger, toNumber, toText } from "./coerce.js";
import { ofOperands, ofValues, type Definitions, type Evaluate, type OfValues } from "./definition.js";
import { BAD_VALUE, single, UNKNOWN, type Caller } from "./operands.js";

const DAYS_FROM_1900_TO_1904 = 1462;

export function fitting(text: string): string {
  if (text.length > LONGEST_TEXT) throw BAD_VALUE;
  return text;
}

function countOf(value: CellValue, least = 0): number {
  const count = toInteger(value);
  if (count < least) throw BAD_VALUE;
  return count;
}

/** Versions of Excel count a character beyond the basic plane as one or as two. */
function counted(value: CellValue): string {
  const text = toText(value);
  if (/[\ud800-\udfff]/.test(text)) throw UNKNOWN;
  return text;
}

function textsOf(args: Evaluate[], caller: Caller): string[] {
  const texts: string[] = [];
  eachValue(args, caller, (value) => void texts.push(toText(value)));
  return texts;
}

/** Excel changes the case letter by letter, so that ß stays. */
function changingCase(change: (letter: string) => string): OfValues {
  const each = (letter: string): string => (change(letter).length === letter.length ? change(letter) : letter);
  return ofValues(1, 1, ([text]) => toText(text).replace(/\p{L}/gu, each));
}

function searching(ignoresCase: boolean): OfValues {
  return ofValues(2, 3, (values) => {
    const [needle, text] = values
      .slice(0, 2)
      .map((value) => (ignoresCase ? counted(value).toLowerCase() : counted(value)));
    if (needle === "" || (ignoresCase && /[*?~]/.test(needle!))) throw UNKNOWN;
    return text!.indexOf(needle!, values.length > 2 ? countOf(values[2], 1) - 1 : 0) + 1 || BAD_VALUE;
  });
}

/** The letters of a date pattern depend on the reader's language. Only the English ones are known. */
const text = ofValues(2, 2, ([value, pattern], { is1904 }) => {
  const code = toText(pattern);
  const letters = code.replace(/"[^"]*"|\\.|AM\/PM/gi, "");
  if (typeof value === "string" || typeof value === "boolean") throw UNKNOWN;
  if (code === "" || /[^ymdhs\P{L}]|[[*_]|\.#|0,0(?!00)/iu.test(letters) || !isValidFormat(code)) throw UNKNOWN;
  const number = denoise(toNumber(value));
  if (!isDateFormat(code)) return format(code, number, { nbsp: false });
  if (!dateOfSerial(number, is1904) && !(number >= 0 && number < 1 && !/[yd]/i.test(letters))) throw UNKNOWN;
  return format(code, is1904 ? number + DAYS_FROM_1900_TO_1904 : number, { nbsp: false });
});

export const TEXT_FUNCTIONS: Definitions = {
  CONCATENATE: ofValues(1, Infinity, (values) => fitting(values.map(toText).join(""))),
  CONCAT: ofOperands(1, Infinity, (args, caller) => fitting(textsOf(args, caller).join(""))),
  TEXTJOIN: ofOperands(3, Infinity, ([separator, skipsEmpty, ...args], caller) => {
    // The blanks past the sheet's last cell are not visited.
    if (!toBoolean(single(skipsEmpty!(caller), caller))) throw UNKNOWN;
    return fitting(
      textsOf(args, caller)
        .filter(Boolean)
        .join(toText(single(separator!(caller), caller))),
    );
  }),
  LEN: ofValues(1, 1, ([value]) => counted(value).length),
  LEFT: ofValues(1, 2, (values) => counted(values[0]).slice(0, values.length > 1 ? countOf(values[1]) : 1)),
  RIGHT: ofValues(1, 2, (values) => {
    const whole = counted(values[0]);
    return whole.slice(Math.max(0, whole.length - (values.length > 1 ? countOf(values[1]) : 1)));
  }),
  MID: ofValues(3, 3, ([value, start, length]) =>
    counted(value)
      .slice(countOf(start, 1) - 1)
      .slice(0, countOf(length)),
  ),
  UPPER: changingCase((letter) => letter.toUpperCase()),
  LOWER: changingCase((letter) => letter.toLowerCase()),
  TRIM: ofValues(1, 1, ([value]) => toText(value).split(" ").filter(Boolean).join(" ")),
  REPT: ofValues(2, 2, ([value, times]) => {
    const piece = toText(value);
    return piece.length * countOf(times) > LONGEST_TEXT ? BAD_VALUE : piece.repeat(countOf(times));
  }),
  SUBSTITUTE: ofValues(3, 3, (values) => {
    const [whole = "", old = "", fresh = ""] = values.map(toText);
    const pieces = old ? whole.split(old) : [whole];
    return (pieces.length - 1) * fresh.length > LONGEST_TEXT ? BAD_VALUE : fitting(pieces.join(fresh));
  }),
  FIND: searching(false),
  SEARCH: searching(true),
  EXACT: ofValues(2, 2, ([one, other]) => toText(one) === toText(other)),
  VALUE: ofValues(1, 1, ([value]) => (typeof value === "boolean" ? BAD_VALUE : toNumber(value))),
  TEXT: text,
  HYPERLINK: ofValues(1, 2, (values) => values.at(-1)),
};
