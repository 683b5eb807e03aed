import { Decimal } from "decimal.js";
import { Moment, type Value } from "../../../fields/value.js";
import { fractionOfDay, serialOf } from "../../../package/spreadsheet/dates.js";
import type { Context } from "./actions.js";

const DIGITS = 15;
const LIMB = 1e7;
/** Below this, the digits beyond the fifteenth are less than a millionth. */
const SMALL = 1e9;

/** A real number, date or boolean, or else the value as text. */
export function toCellValue(
  value: Value,
  context: Context,
  is1904: boolean,
  isComputed: boolean,
): string | number | boolean {
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (value instanceof Decimal) return numberOf(value, isComputed);
  if (!(value instanceof Moment)) return context.format(value);
  const wallClock = context.wallClock(value);
  if (value.type === "time") return fractionOfDay(wallClock);
  const serial = serialOf(wallClock, is1904);
  if (serial === undefined) return context.format(value);
  return value.type === "date" ? Math.floor(serial) : serial;
}

/** Excel would cut a long number short. But the tail of 0.1 + 0.2, or of a third, is no reason to drop out of sums. */
function numberOf(value: Decimal, isComputed: boolean): number | string {
  const { d: limbs, e: exponent, s: sign } = value;
  // An everyday amount, straight from decimal.js's limbs of seven digits. `toNumber` would print and parse it.
  if (exponent >= 0 && exponent < 7 && limbs.length <= 2) return (sign * (limbs[0]! * LIMB + (limbs[1] ?? 0))) / LIMB;
  const number = value.toNumber();
  if (Math.abs(exponent) > 307) return value.toString();
  if (value.precision() <= DIGITS) return number;
  const isNoise = Math.abs(number) < SMALL && (isComputed || value.equals(number));
  return isNoise ? number : value.toFixed();
}
