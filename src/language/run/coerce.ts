import type { Decimal } from "decimal.js";
import { createHash, isHash, LocalizedText, Moment, type Hash, type Value } from "../../fields/value.js";
import { isNumber } from "./arithmetic.js";
import { Failure } from "./failure.js";

const NO_ITEMS: Value[] = [];

function describe(value: Value): string {
  if (value === undefined || value === "") return "nothing";
  if (typeof value === "string" || value instanceof LocalizedText) return "text";
  if (typeof value === "boolean") return String(value);
  if (isNumber(value)) return "a number";
  if (value instanceof Moment) return "a date";
  if (Array.isArray(value)) return "a list";
  return isHash(value) ? "an object" : "a picture";
}

export function wrongKind(expected: string, found: Value): Failure {
  return new Failure(`expected ${expected} but found ${describe(found)}`, "WRONG_TYPE");
}

export function incomparable(left: Value, right: Value): Failure {
  return new Failure(`cannot compare ${describe(left)} with ${describe(right)}`, "WRONG_TYPE");
}

export function asNumber(value: Value): Decimal {
  if (isNumber(value)) return value;
  throw wrongKind("a number", value);
}

/** Without its decimals. */
export function asInteger(value: Value): number {
  return Math.trunc(asNumber(value).toNumber());
}

/** `x!` gives the empty string for a missing value of any kind, so here it is false. */
export function asBoolean(value: Value): boolean {
  if (typeof value === "boolean") return value;
  if (value === "") return false;
  throw wrongKind("true or false", value);
}

/** The empty string of `xs!` is an empty list too. */
export function asList(value: Value): Value[] {
  if (Array.isArray(value)) return value;
  if (value === "") return NO_ITEMS;
  throw wrongKind("a list", value);
}

/** The empty string of `m!` is an empty map too. */
export function asMap(value: Value): Hash {
  if (isHash(value)) return value;
  if (value === "") return createHash();
  throw wrongKind("a map", value);
}
