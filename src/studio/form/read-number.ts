import type { Json } from "../api/types.js";

const DIGITS_IN_A_DOUBLE = 15;
const PLAIN = /^([+-]?\d*)(?:[.,](\d*))?$/;
// Groups of three, or India's groups of two before the last three.
const GROUPED = /^([+-]?[1-9]\d{0,2}([,.'’\s])(?:(?:\d{3}\2)*|(?:\d{2}\2)+)\d{3})(?:(?!\2)[.,](\d*))?$/;

export function decimalSign(locale: string | undefined): string {
  try {
    return (1.5).toLocaleString(locale?.replaceAll("_", "-")).includes(",") ? "," : ".";
  } catch {
    return decimalSign(undefined);
  }
}

function digitsOf(text: string, sign: string): [whole: string, decimals: string] | undefined {
  const [, whole, decimals = ""] = PLAIN.exec(text) ?? [];
  const [, grouped, group, fraction = ""] = GROUPED.exec(text) ?? [];
  // Only `1.234` and `1,234` fit both.
  if (grouped && (whole === undefined || group !== sign)) return [grouped.replaceAll(group!, ""), fraction];
  return whole !== undefined && /\d/.test(text) ? [whole, decimals] : undefined;
}

/** A long number stays text, which keeps every digit. So does what is no number, for the server to judge. */
export function readNumber(typed: string, sign: string): Json | undefined {
  const digits = digitsOf(typed.trim(), sign);
  if (!digits) return typed || undefined;
  const plain = digits[1] ? digits.join(".") : digits[0];
  return plain.length > DIGITS_IN_A_DOUBLE ? plain : Number(plain);
}

/** Says what a number with separators was taken for, in a way that leaves no doubt. */
export function readingOf(typed: string, sign: string): string | undefined {
  const digits = digitsOf(typed.trim(), sign);
  if (!digits || !/[.,]\d/.test(typed)) return undefined;
  const [whole, decimals] = digits;
  const spaced = whole.replace(/\B(?=(\d{3})+$)/g, "\u202f") || "0";
  if (!decimals) return `Read as ${spaced}`;
  return `Read as ${spaced}${sign}${decimals}${decimals.length === 3 ? ", with 3 decimals" : ""}`;
}
