import { Decimal } from "decimal.js";
import type { Json } from "../fields/field.js";
import { ambiguousNumber, doubtfulSeparator } from "../fields/parse-number.js";
import { plainDigits } from "../fields/plain-digits.js";
import { quote } from "../fields/quote.js";
import { Doubt, type Typing } from "./typing.js";

const CODES = Intl.supportedValuesOf("currency").join("|");
const SIGN = String.raw`[A-Z]{0,2}\p{Sc}|${CODES}|元|円|[kK]r\.?|S?Fr\.|zł|Kč|Ft|lei|Rs\.?|Rp`;
/** A currency stands before or after the digits, inside or outside what marks a negative. */
const CURRENCY = new RegExp(String.raw`^([+(△▲-]? ?)(?:${SIGN}) ?| ?(?:${SIGN})(?= ?[)-]?$)`, "u");
const NEGATIVE = /^\( ?(.*?) ?\)$|^([\d.,' ]+?) ?-$|^[△▲-] ?(.+)$/;
/** Accounting formats show zero as a dash, and pad it with question marks. */
const DASH = /^[-—]\?*$/;

/** A JSON number where that is exact, since no locale can misread one. */
export function exactNumber(number: Decimal): number | string {
  const double = number.toNumber();
  return number.eq(double) && Math.abs(double) <= Number.MAX_SAFE_INTEGER ? double : number.toFixed();
}

/** The digits of `€1,200`, `19 %`, `$(5.00)` or `12.–`, with their sign. */
export function bareNumber(text: string): string {
  if (/^-?[\d.,]+$/.test(text)) return text;
  return plainDigits(text)
    .replace(/ +/g, " ")
    .replace(CURRENCY, "$1")
    .replace(/ ?%(?=\)?$)/, "")
    .replace(/(?<=\d[.,])(--?|—)$/, "00")
    .trim()
    .replace(NEGATIVE, "-$1$2$3");
}

/** `path` is that of the field. Text that is no number is passed on. */
export function typedNumber(text: string, path: string, typing: Typing): Json | Doubt {
  const { signs, locale } = typing.context;
  const bare = bareNumber(text);
  if (DASH.test(bare)) {
    const message = `${quote(text)} is read as 0, as accounting formats mean it. Leave the cell empty for no value.`;
    if (DASH.test(plainDigits(text))) typing.warn({ code: "AMBIGUOUS_NUMBER", message });
    return 0;
  }
  const { number, warning } = signs.read(bare, path, typing.context);
  if (!(number instanceof Decimal)) return number.code === "AMBIGUOUS" ? new Doubt(number.message) : text;
  const isUnsettledPoint = locale === undefined && doubtfulSeparator(bare) === "." && signs.of(path) === undefined;
  if (isUnsettledPoint && typing.suggestsDecimalComma?.()) return new Doubt(ambiguousNumber(bare).message);
  if (warning && signs.isComplete) typing.warn(warning);
  return exactNumber(/[%％]\)?$/.test(text) ? new Decimal(`${number.toFixed()}e-2`) : number);
}
