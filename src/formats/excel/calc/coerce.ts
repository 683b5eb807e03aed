import { CellError, type CellValue } from "../sheetml/read-rows.js";
import { BAD_NUMBER, BAD_VALUE, UNKNOWN } from "./operands.js";

const PLAIN_NUMBER = /^ *[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)? *$/i;
/** Excel works to 15 digits, so what differs only beyond them is equal. */
const NOISE = 2 ** -48;
const DATE_WORDS =
  /jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t(ember)?)?|oct(ober)?|(nov|dec)(ember)?|[ap]m|[年月日]/gi;
const LIGATURES: Record<string, string> = { ß: "ss", æ: "ae", œ: "oe", þ: "th" };
let collator: Intl.Collator | undefined;

/** Undefined for plain words. Whether `1,5` or `3/4` is a number depends on the reader's locale. */
export function numberInText(text: string): number | undefined {
  if (PLAIN_NUMBER.test(text)) return Number(text);
  if (/\d/.test(text) && !/\p{L}/u.test(text.replace(DATE_WORDS, ""))) throw UNKNOWN;
  return undefined;
}

export function toNumber(value: CellValue): number {
  if (typeof value === "number") return value;
  if (value instanceof CellError) throw value;
  if (typeof value !== "string") return value ? 1 : 0;
  const number = numberInText(value);
  if (number === undefined) throw /\d/.test(value) ? UNKNOWN : BAD_VALUE;
  return number;
}

export function toInteger(value: CellValue): number {
  return Math.trunc(denoise(toNumber(value)));
}

export function toText(value: CellValue): string {
  if (typeof value === "string") return value;
  if (value instanceof CellError) throw value;
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (value === undefined) return "";
  // Where Excel turns to an exponent is not documented.
  if (value !== 0 && (Math.abs(value) >= 1e15 || Math.abs(value) < 1e-4)) throw UNKNOWN;
  return String(denoise(value));
}

export function toBoolean(value: CellValue): boolean {
  if (value instanceof CellError) throw value;
  if (typeof value !== "string") return Boolean(value);
  if (!/^(true|false)$/i.test(value)) throw BAD_VALUE;
  return value.toLowerCase() === "true";
}

export function finite(number: number): number {
  if (!Number.isFinite(number)) throw BAD_NUMBER;
  return number;
}

export function denoise(number: number): number {
  return Number.isInteger(number) ? number : Number(number.toPrecision(15));
}

export function add(left: number, right: number): number {
  const sum = left + right;
  return Math.abs(sum) < Math.abs(left) * NOISE && !Number.isInteger(left) ? 0 : sum;
}

/** Numbers come before texts, and texts before booleans. A blank is the empty value of the other side's type. */
export function compare(left: CellValue, right: CellValue): number {
  if (left instanceof CellError) throw left;
  if (right instanceof CellError) throw right;
  const [one, other] = [left ?? emptyLike(right), right ?? emptyLike(left)];
  if (typeof one !== typeof other) return rankOf(one) - rankOf(other);
  if (typeof one !== "string") return Math.sign(add(Number(one), -Number(other)));
  return compareTexts(one.toLowerCase(), (other as string).toLowerCase());
}

function compareTexts(one: string, other: string): number {
  if (one === other) return 0;
  collator ??= new Intl.Collator("en", { sensitivity: "accent" });
  const order = collator.compare(one, other);
  // Excel's own tables decide between two spellings of one text: m² is not m2 there, but ß is ss.
  if (order === 0 || spelledOut(one) === spelledOut(other)) throw UNKNOWN;
  return order;
}

function spelledOut(text: string): string {
  return text.replace(/[ßæœþ]/g, (letter) => LIGATURES[letter]!);
}

function emptyLike(value: CellValue): string | number | boolean {
  if (typeof value === "string") return "";
  return typeof value === "boolean" ? false : 0;
}

function rankOf(value: string | number | boolean): number {
  return ["number", "string", "boolean"].indexOf(typeof value);
}
