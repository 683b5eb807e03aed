import { DAY, startOfDay } from "../../fields/parse-moment.js";
import { Moment, type Value } from "../../fields/value.js";
import type { TimeZone } from "../format/time-zone.js";
import { plain } from "../literal-markup.js";
import { isNumber } from "./arithmetic.js";
import { incomparable } from "./coerce.js";

/** Negative, zero or positive. Only numbers and dates have an order. */
export function order(left: Value, right: Value, zone: TimeZone): number {
  if (isNumber(left) && isNumber(right)) return left.cmp(right);
  if (!(left instanceof Moment && right instanceof Moment)) throw incomparable(left, right);
  const [first, second] = [zone.wallClock(left), zone.wallClock(right)];
  if (left.type === "date" || right.type === "date") return Math.floor(first / DAY) - Math.floor(second / DAY);
  if (left.type === "time" || right.type === "time") return timeOfDay(first) - timeOfDay(second);
  return zone.instant(left) - zone.instant(right);
}

const timeOfDay = (wallClock: number): number => wallClock - startOfDay(wallClock);

/** Fails for values of different kinds. */
export function equals(left: Value, right: Value, zone: TimeZone): boolean {
  if (typeof left === "string" && typeof right === "string") {
    return left === right || (left.length === right.length && plain(left) === plain(right));
  }
  if (typeof left === "boolean" && typeof right === "boolean") return left === right;
  // So that `(x!) == ""` asks whether a number or date is missing.
  return left !== "" && right !== "" && order(left, right, zone) === 0;
}

/** False for values of different kinds. */
export function isSame(left: Value, right: Value, zone: TimeZone): boolean {
  const comparable =
    typeof left === "object"
      ? (isNumber(left) && isNumber(right)) || (left instanceof Moment && right instanceof Moment)
      : left !== undefined && typeof left === typeof right;
  return comparable && equals(left, right, zone);
}
