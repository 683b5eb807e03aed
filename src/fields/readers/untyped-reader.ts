import { dropForbidden } from "../../package/xml/escape.js";
import { entriesAsSent } from "../key-order.js";
import { shorten } from "../quote.js";
import { createHash, Moment, type Value } from "../value.js";
import { listReader } from "./list-reader.js";
import { isNumeric, readNumber } from "./number-reader.js";
import { isRecord, type Reading } from "./reading.js";
import { readText } from "./text-reader.js";

const DEEPEST = 32;

/** Reads any JSON, where the template says nothing about what a list or an object holds. */
export function readUntyped(given: unknown, reading: Reading, depth = 0): Value {
  if (given === null || given === undefined) return undefined;
  if (typeof given === "boolean") return given;
  if (isNumeric(given)) return readNumber(given, reading);
  if (given instanceof Date && !Number.isNaN(given.getTime())) return new Moment("datetime", given.getTime(), false);
  if (depth > DEEPEST) return reading.refuse("OUT_OF_RANGE", `Expected at most ${DEEPEST} levels of nesting.`);
  if (Array.isArray(given)) return listReader((item) => readUntyped(item, reading, depth + 1))(given, reading);
  if (!isRecord(given)) return readText(given, reading);
  const hash = createHash();
  for (const [key, member] of entriesAsSent(given).map(([name, value]) => [dropForbidden(name), value] as const)) {
    if (reading.isFull) break;
    const first = reading.faults.length;
    hash[key] = readUntyped(member, reading, depth + 1);
    reading.nest(first, `.${shorten(key)}`);
  }
  return hash;
}
