import { Decimal } from "decimal.js";
import { numberInWords, ordinalInWords, romanNumeral } from "../../../language/format/number-words.js";
import { Failure } from "../../../language/run/failure.js";
import { readNumber } from "./field-amounts.js";

type Spell = (count: number, locale: string) => string;

const CASES: Record<string, (text: string) => string> = {
  upper: (text) => text.toUpperCase(),
  lower: (text) => text.toLowerCase(),
  firstcap: (text) => text.replace(/\p{L}/u, (letter) => letter.toUpperCase()),
  caps: (text) => text.replace(/(?<=^|[\s-])\p{L}/gu, (letter) => letter.toUpperCase()),
};

const ENGLISH_ENDINGS: Record<string, string> = { one: "st", two: "nd", few: "rd", other: "th" };
const ORDINAL_ENDINGS: Record<string, (count: number) => string> = {
  en: (count) => ENGLISH_ENDINGS[new Intl.PluralRules("en", { type: "ordinal" }).select(count)]!,
  fr: (count) => (count === 1 ? "er" : "e"),
  nl: () => "e",
  es: () => "º",
  it: () => "°",
  pt: () => "º",
};

/** By the name of the `\*` switch. Lists spell their numbers alike. */
export const COUNTS = {
  arabic: String,
  arabicdash: (count) => `- ${count} -`,
  roman: (count) => romanNumeral(count).toLowerCase(),
  // After z, Word goes on with aa, bb, …
  alphabetic: (count) => String.fromCharCode(97 + ((count - 1) % 26)).repeat(Math.min(30, Math.ceil(count / 26))),
  hex: (count) => count.toString(16).toUpperCase(),
  ordinal: (count, locale) => count + (ORDINAL_ENDINGS[new Intl.Locale(locale).language]?.(count) ?? "."),
  cardtext: (count, locale) => numberInWords(new Decimal(count), locale),
  ordtext: ordinalInWords,
} satisfies Record<string, Spell>;

const KEEP_FORMATTING = ["mergeformat", "charformat", "mergeformatinet"];

export function isKnownSwitch(name: string): boolean {
  return [...Object.keys(CASES), ...Object.keys(COUNTS), ...KEEP_FORMATTING, "dollartext"].includes(name.toLowerCase());
}

/** Applies `\*` switches. One that the text does not suit leaves it alone, and is reported. */
export function applySwitches(text: string, names: string[], locale: string, report: (why: string) => void): string {
  return names.filter(isKnownSwitch).reduce((result, name) => {
    const key = name.toLowerCase();
    if (KEEP_FORMATTING.includes(key) || result === "") return result;
    if (Object.hasOwn(CASES, key)) return CASES[key]!(result);
    try {
      return spellNumber(result, name, locale);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      report(`\\* ${name} is not applied to "${result}": ${error.reason}`);
      return result;
    }
  }, text);
}

function spellNumber(text: string, name: string, locale: string): string {
  const key = name.toLowerCase();
  const number = readNumber(text, locale);
  if (!number || (number.isNegative() && key !== "arabic")) throw new Failure("it takes a number from 0 up");
  if (key === "dollartext") {
    const [whole, cents] = number.toFixed(2, Decimal.ROUND_HALF_UP).split(".");
    return new Intl.ListFormat(locale).format([numberInWords(new Decimal(whole!), locale), `${cents}/100`]);
  }
  const count = number.toDecimalPlaces(0, Decimal.ROUND_HALF_UP).toNumber();
  const spelled = (COUNTS[key as keyof typeof COUNTS] as Spell)(count, locale);
  return /^(R|AL|Al)/.test(name) ? spelled.toUpperCase() : spelled;
}
