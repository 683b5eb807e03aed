import { Decimal } from "decimal.js";
import type { Refusal } from "../errors/docgate-error.js";
import { plainDigits } from "./plain-digits.js";
import { quote } from "./quote.js";
import { memoize } from "./render-options.js";

const LONGEST_NUMBER = 400;
const LARGEST_EXPONENT = 400;

const PLAIN = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
// Groups of three, or India's groups of two before the last three.
const GROUPED = /^([+-]?[1-9]\d{0,2})([,.' ])((?:\d{3}\2)*\d{3}|(?:\d{2}\2)+\d{3})(?:(?!\2)[.,](\d+))?$/;
const THOUSANDS_OR_DECIMALS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;

export type DecimalSign = "." | ",";

const separatorsOf = memoize((locale): { decimal?: string; group?: string } => {
  const parts = new Intl.NumberFormat([locale, "en-US"], { numberingSystem: "latn" }).formatToParts(1234567.5);
  return Object.fromEntries(parts.map(({ type, value }) => [type, value]));
});

/** The separator of `1,234` or `1.234`, which may mark thousands or decimals. */
export function doubtfulSeparator(text: string): string | undefined {
  return THOUSANDS_OR_DECIMALS.exec(text)?.[1];
}

/** The decimal sign of whoever wrote `12.5`, `1,234.50` or `1,234,567`. Undefined where the text does not tell. */
export function shownDecimalSign(text: string): DecimalSign | undefined {
  if (text.length > LONGEST_NUMBER || doubtfulSeparator(text) !== undefined) return undefined;
  const last = text[Math.max(text.lastIndexOf("."), text.lastIndexOf(","))] as DecimalSign | undefined;
  if (last === undefined) return undefined;
  // The point of "3." may only end an ordinal.
  if (PLAIN.test(text)) return text.endsWith(last) ? undefined : last;
  const group = GROUPED.exec(text)?.[2];
  if (group === undefined) return undefined;
  if (group !== last) return last;
  return last === "." ? "," : ".";
}

export function ambiguousNumber(text: string): Refusal {
  const readings = `${text.replace(/[.,]/, "")} or ${text.replace(",", ".")}`;
  return { code: "AMBIGUOUS", message: `${quote(text)} may mean ${readings}. Give a locale that says which.` };
}

/** Reads a number in any convention that leaves no doubt. The locale settles `1,234` and `1.234`. */
export function parseNumber(given: string, locale: string | undefined): Decimal | Refusal {
  if (given.length > LONGEST_NUMBER) return tooLarge(given);
  const text = plainDigits(given);
  const separator = doubtfulSeparator(text);
  if (separator !== undefined) {
    const { decimal = ".", group = "" } = locale === undefined ? {} : separatorsOf(locale);
    if (separator === group) return new Decimal(text.replace(separator, ""));
    if (separator === "," && decimal !== ",") return ambiguousNumber(text);
  }
  if (PLAIN.test(text)) {
    const exponent = Number(/e(.+)/i.exec(text)?.[1] ?? 0);
    return Math.abs(exponent) > LARGEST_EXPONENT ? tooLarge(given) : new Decimal(text.replace(",", "."));
  }
  const [, first, group, rest, fraction = "0"] = GROUPED.exec(text) ?? [];
  if (first !== undefined) return new Decimal(`${first}${rest!.replaceAll(group!, "")}.${fraction}`);
  return { code: "WRONG_TYPE", message: `Expected a number, not ${quote(given)}.` };
}

function tooLarge(text: string): Refusal {
  const message = `Expected a number of at most ${LONGEST_NUMBER} digits, not ${quote(text)}.`;
  return { code: "OUT_OF_RANGE", message };
}
