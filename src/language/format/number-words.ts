import { createRequire } from "node:module";
import { Decimal } from "decimal.js";
import { memoize } from "../../fields/render-options.js";
import { plainNumber } from "../run/arithmetic.js";
import { Failure } from "../run/failure.js";
import { partOf } from "./calendar-names.js";
import { countriesOf, numberFormat } from "./number-symbols.js";

interface Language {
  toCardinal(value: string, options?: object): string;
  toCurrency(value: string): string;
  toOrdinal(value: string): string;
}

// A template needs one of some seventy languages, and cannot wait for it while it runs.
const load = createRequire(import.meta.url);

/** The library's name for a locale, such as `de-DE` or `zh-Hans-CN`. */
function moduleOf({ language, script, region }: Intl.Locale): Language | undefined {
  for (const name of [`${language}-${script}-${region}`, `${language}-${region}`]) {
    try {
      return load(`n2words/${name}`);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    }
  }
  return undefined;
}

/** The locale itself, then its language where that is at home. */
function relativesOf(locale: string): Intl.Locale[] {
  const own = new Intl.Locale(locale).maximize();
  const others = [`${own.language}-${own.script}`, own.language].map((tag) => new Intl.Locale(tag).maximize());
  return [own, ...others.filter(({ script }) => script === own.script)];
}

const languageOf = memoize((locale): Language => {
  const language = relativesOf(locale).map(moduleOf).find(Boolean);
  if (language) return language;
  throw new Failure(`numbers cannot be written in words in the locale ${locale}`);
});

/** The library knows each country's own money, so euros in English are Ireland's. */
const moneyOf = memoize((key): { language?: Language } => {
  const [locale = "", code = ""] = key.split(" ");
  const [own, ...homes] = relativesOf(locale);
  const abroad = countriesOf(code).map((region) => new Intl.Locale(own!.baseName, { region }));
  const candidates = [own!, ...homes, ...abroad].filter(({ region }) => countriesOf(code).includes(region!));
  return { language: candidates.map(moduleOf).find(Boolean) };
});

function spell(number: Decimal, attempt: () => string): string {
  try {
    const words = attempt();
    // Past its largest word, the library leaves a gap instead of failing.
    if (number.abs().lt("1e15") && !words.includes("undefined")) return words;
  } catch (error) {
    if (error instanceof Failure) throw error;
  }
  throw new Failure("the number is too large to be written in words", "OUT_OF_RANGE");
}

export function numberInWords(number: Decimal, locale: string): string {
  // Chinese keeps its financial capitals for money.
  return spell(number, () => languageOf(locale).toCardinal(plainNumber(number), { formal: false }));
}

export function ordinalInWords(count: number, locale: string): string {
  return spell(new Decimal(count), () => languageOf(locale).toOrdinal(String(count)));
}

export function amountInWords(number: Decimal, code: string, locale: string, rounding: Decimal.Rounding): string {
  const named = { style: "currency", currency: code, currencyDisplay: "name" };
  const format = numberFormat(locale, named);
  const decimals = format.resolvedOptions().maximumFractionDigits ?? 2;
  const amount = number.toDecimalPlaces(decimals, rounding);
  const { language } = moneyOf(`${locale} ${code.toUpperCase()}`);
  if (language) return spell(amount, () => language.toCurrency(plainNumber(amount)));
  // As on a cheque, the hundredths of a currency whose small unit has no known name are a fraction.
  const name = partOf(format, amount.toNumber(), "currency");
  const [, fraction = ""] = amount.toFixed(decimals).split(".");
  const whole = `${amount.isNegative() && amount.trunc().isZero() && !amount.isZero() ? "-" : ""}${numberInWords(amount.trunc(), locale)}`;
  if (Number(fraction) > 0)
    return `${new Intl.ListFormat(locale).format([whole, `${fraction}/${10 ** decimals}`])} ${name}`;
  const plural = numberFormat(locale, { ...named, maximumFractionDigits: 0 });
  return `${whole} ${partOf(plural, amount.toNumber(), "currency")}`;
}

const NUMERALS = { M: 1000, CM: 900, D: 500, CD: 400, C: 100, XC: 90, L: 50, XL: 40, X: 10, IX: 9, V: 5, IV: 4, I: 1 };

export function romanNumeral(number: number): string {
  if (number < 1 || number > 3999) throw new Failure("only 1 to 3999 have a Roman numeral", "OUT_OF_RANGE");
  let rest = number;
  let numeral = "";
  for (const [letters, value] of Object.entries(NUMERALS)) {
    numeral += letters.repeat(Math.floor(rest / value));
    rest %= value;
  }
  return numeral;
}
