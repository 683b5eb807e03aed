import { Decimal } from "decimal.js";
import { DocgateError } from "../../errors/docgate-error.js";
import { Failure } from "./failure.js";

const MOST_DIGITS = 1000;
/** FreeMarker keeps this many decimals of a product or quotient. */
const SCALE = 12;
const WORD = 10_000_000;

/** Its precision holds any result of two numbers within MOST_DIGITS, so no operation rounds by itself. */
export const Exact = Decimal.clone({ precision: 5 * MOST_DIGITS });

export const isNumber = (value: unknown): value is Decimal => value instanceof Decimal;

const exact = (number: Decimal): Decimal => (number.constructor === Exact ? number : new Exact(checkDigits(number)));

export function checkDigits(number: Decimal): Decimal {
  // decimal.js holds seven digits a word.
  if (Math.abs(number.e) < MOST_DIGITS && number.d.length * 7 <= MOST_DIGITS + 14) return number;
  throw new DocgateError("LIMIT_EXCEEDED", `A number in the document has more than ${MOST_DIGITS} digits.`);
}

export function add(left: Decimal, right: Decimal): Decimal {
  return checkDigits(exact(left).plus(right));
}

export function subtract(left: Decimal, right: Decimal): Decimal {
  return checkDigits(exact(left).minus(right));
}

export function multiply(left: Decimal, right: Decimal): Decimal {
  const product = exact(left).times(right);
  return checkDigits(product.dp() > SCALE ? product.toDP(SCALE, Decimal.ROUND_HALF_UP) : product);
}

export function divide(left: Decimal, right: Decimal): Decimal {
  if (right.isZero()) throw new Failure("division by zero", "DIVISION_BY_ZERO");
  const scale = Math.max(SCALE, left.dp(), right.dp());
  // One more digit, cut off and not rounded, settles the rounding exactly.
  const digits = shift(left, scale + 1).divToInt(right);
  return checkDigits(shift(digits, -scale - 1).toDP(scale, Decimal.ROUND_HALF_UP));
}

/** As in FreeMarker, both sides lose their decimals first. */
export function remainder(left: Decimal, right: Decimal): Decimal {
  const divisor = right.trunc();
  if (divisor.isZero()) throw new Failure("division by zero", "DIVISION_BY_ZERO");
  return exact(left).trunc().mod(divisor);
}

export function shift(number: Decimal, places: number): Decimal {
  return exact(number).times(`1e${places}`);
}

/** All digits, with no grouping or exponent. */
export function plainNumber(number: Decimal): string {
  const units = tenMillionths(number);
  // A double holds these 14 digits exactly, and JavaScript prints no exponent from a millionth up.
  return units === 0 || units >= 10 ? String((number.s * units) / WORD) : checkDigits(number).toFixed();
}

/**
 * The size of an everyday number as a whole count of ten-millionths, or -1 for any other number. decimal.js keeps seven
 * digits a word, aligned at the point, so this is far quicker than its own conversions.
 */
export function tenMillionths({ d, e }: Decimal): number {
  if (e >= 0) return e < 7 && d.length <= 2 ? d[0]! * WORD + (d[1] ?? 0) : -1;
  return e >= -7 && d.length === 1 ? d[0]! : -1;
}
