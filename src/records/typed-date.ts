import type { Json } from "../fields/field.js";
import { firstPartOf } from "../fields/parse-moment.js";
import { plainDigits } from "../fields/plain-digits.js";
import { quote } from "../fields/quote.js";
import { Doubt, type Typing } from "./typing.js";

const COUNT_OF_DAYS = /^\d{5}([.,]\d+)?$/;
const END = String.raw`(?=\.?$|\.?,? +\d\d?:)`;
const NAME = String.raw`(?:de )?[\p{L}\p{M}]+`;
const DAY = String.raw`\d\d?(?:st|nd|rd|th|er)?`;
/** Each gives what stands before the year, and its two digits. */
const YEAR_FIRST = new RegExp(String.raw`^()(\d\d)(?=[-/.] ?\d\d?[-/.] ?\d\d?${END})`);
const YEAR_LAST = new RegExp(String.raw`^(\d\d?[-/.] ?\d\d?[-/.] ?)(\d\d)${END}`);
const AFTER_NAME = new RegExp(String.raw`^((?:${DAY}[-/. ]+${NAME}|${NAME}[-/. ]+${DAY})[-/., ]+)(\d\d)${END}`, "u");
/** Java's window, and so FreeMarker's. */
const YEARS_AHEAD = 20;

/** Spreadsheets export years with two digits. Only a locale says which part of such a date is the year. */
export function typedDate(text: string, typing: Typing): Json | Doubt {
  if (COUNT_OF_DAYS.test(text)) {
    return new Doubt(
      `${quote(text)} looks like a spreadsheet's count of days. Format the column as a date and save it again.`,
    );
  }
  const { locale } = typing.context;
  const plain = plainDigits(text);
  const isYearFirst = locale !== undefined && firstPartOf(locale) === "year";
  const short = AFTER_NAME.exec(plain) ?? (isYearFirst ? YEAR_FIRST : YEAR_LAST).exec(plain);
  if (!short) return text;
  if (locale === undefined) {
    return new Doubt(`${quote(text)} does not say its century. Write the year with four digits, or give a locale.`);
  }

  const [matched, before, digits] = short;
  const latest = new Date().getUTCFullYear() + YEARS_AHEAD;
  const year = latest - ((latest - Number(digits)) % 100);
  const message = `${quote(text)} is read as of ${year}: two digits mean ${latest - 99} to ${latest}. Write years with four digits.`;
  typing.warn({ code: "SHORT_YEAR", message });
  return `${before}${year}${plain.slice(matched.length)}`;
}
