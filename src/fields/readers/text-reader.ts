import { dropForbidden } from "../../package/xml/escape.js";
import { bareFraction } from "../bare-fraction.js";
import type { Field, TextFormat } from "../field.js";
import { isBookkeeping } from "../key-order.js";
import { Pattern } from "../pattern.js";
import { quote, shorten } from "../quote.js";
import { canonicalLocale } from "../render-options.js";
import { LocalizedText } from "../value.js";
import { isNumeric, readNumber } from "./number-reader.js";
import { isRecord, type Reader, type Reading } from "./reading.js";

// Unlike the exact test in dropForbidden, this one needs no Unicode mode, which is slower.
const PERHAPS_FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd]/;
// Office programs export a line break as a vertical tab, and a page break as a form feed.
const OTHER_BREAKS = /[\v\f]/g;
const INVISIBLE = /^[\s\p{Cf}]*$/u;
/** What an editor saves when nothing is typed into it. */
const EMPTY_HTML = /^(?:<\/?(?:p|div|br) ?\/?>|&nbsp;|[\s\p{Cf}]){0,50}$/u;
const EMPTY_TEXT =
  "The field is required, but its text is empty. If it may be, type ! after its name in the template, or set required: false.";
const LONGEST_EMAIL = 254;
const EMAIL = /^[^\s@<>(),;:"]+@(?:[\p{L}\p{M}\p{N}-]+\.)+[\p{L}\p{M}\p{N}-]{2,}$/u;
const NOTICEABLE_MS = 20;
const ANY_LANGUAGE = "und";

const FORMATS: Record<TextFormat, { what: string; test(text: string): boolean }> = {
  EMAIL: { what: "an email address", test: (text) => text.length <= LONGEST_EMAIL && EMAIL.test(text) },
  URL: {
    what: "a URL that starts with https://, http://, mailto: or tel:",
    test: (text) => /^(https?:\/\/|mailto:|tel:)\S+$/i.test(text) && URL.canParse(text),
  },
};

export function readText(given: unknown, reading: Reading): string | false {
  if (typeof given === "string")
    return PERHAPS_FORBIDDEN.test(given) ? dropForbidden(given.replace(OTHER_BREAKS, "\n")) : given;
  if (typeof given === "boolean" || Number.isSafeInteger(given)) return String(given);
  if (!isNumeric(given)) return reading.expected("text", given);
  const number = readNumber(given, reading);
  if (!number) return number;
  const digits = number.toFixed();
  const doubt = reading.documentLocale && bareFraction(digits, reading.documentLocale);
  if (doubt) reading.warn(doubt.code, doubt.message);
  return digits;
}

function requiredTextReader({ kind }: Field): typeof readText {
  const empty = kind === "RICH_TEXT" ? EMPTY_HTML : INVISIBLE;
  return (given, reading) => {
    const text = readText(given, reading);
    if (text !== false && empty.test(text)) reading.warn("EMPTY_TEXT", EMPTY_TEXT);
    return text;
  };
}

export function textReader(field: Field): Reader {
  const bounded = field.min !== undefined || field.max !== undefined;
  const format = field.format && FORMATS[field.format];
  const pattern = field.pattern === undefined ? undefined : new Pattern(field.pattern);
  const needsText =
    field.required && !field.mayBeEmpty && field.min !== 0 && field.max !== 0 && field.kind !== "WORD_XML";
  const read = needsText ? requiredTextReader(field) : readText;
  if (!bounded && !format && !pattern) return read;
  return (given, reading) => {
    const text = read(given, reading);
    if (text === false) return text;
    if (bounded) reading.checkSize(field, countCharacters(text), "character");
    if (format && !format.test(text)) reading.refuse("INVALID_FORMAT", `Expected ${format.what}, not ${quote(text)}.`);
    if (pattern) checkPattern(pattern, field.pattern!, text, reading);
    return text;
  };
}

function countCharacters(text: string): number {
  return text.replace(/[\udc00-\udfff]/g, "").length;
}

function checkPattern(pattern: Pattern, source: string, text: string, reading: Reading): void {
  const start = performance.now();
  const matches = pattern.test(text, reading.patternBudgetMs);
  const spent = performance.now() - start;
  if (spent > NOTICEABLE_MS) reading.patternBudgetMs -= spent;
  if (matches) return;
  const verdict = matches === false ? "does not match" : "takes too long to check against";
  reading.refuse("PATTERN_MISMATCH", `${quote(text)} ${verdict} the pattern ${shorten(source, 200)}.`);
}

export function localizedTextReader(field: Field): Reader {
  const read = textReader(field);
  return (given, reading) => {
    if (typeof given === "string") return new LocalizedText(new Map([[ANY_LANGUAGE, read(given, reading) as string]]));
    if (!isRecord(given)) return reading.expected('texts by language, such as {"en": "…", "de": "…"}', given);
    const texts = new Map<string, string>();
    for (const [key, text] of Object.entries(given)) {
      if (text === null || text === undefined || isBookkeeping(key) || reading.isFull) continue;
      const first = reading.faults.length;
      const tag = canonicalLocale(key);
      if (tag === "") reading.refuse("UNKNOWN_FIELD", 'Expected a language tag such as "en" or "de-CH".');
      texts.set(tag, read(text, reading) as string);
      reading.nest(first, `.${shorten(key)}`);
    }
    return texts.size === 0 ? undefined : new LocalizedText(texts);
  };
}
