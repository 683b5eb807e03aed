import { add, denoise, finite, toInteger, toNumber } from "./coerce.js";
import { ofValues, type Definitions, type OfValues } from "./definition.js";
import { BAD_NUMBER, DIVISION_BY_ZERO, UNKNOWN } from "./operands.js";

function ofNumbers(least: number, most: number, calculate: (...numbers: number[]) => number): OfValues {
  return ofValues(least, most, (values) => finite(calculate(...values.map(toNumber))));
}

/** Rounds the decimal that Excel shows, so that 1.255 goes up although its binary form is a little less. */
function rounding(toWhole: (size: number) => number): OfValues {
  return ofValues(1, 2, ([value, places]) => {
    const number = toNumber(value);
    const digits = toInteger(places);
    if (Math.abs(digits) > 20) throw UNKNOWN;
    const scale = 10 ** Math.abs(digits);
    const whole = toWhole(denoise(digits < 0 ? Math.abs(number) / scale : Math.abs(number) * scale));
    return finite(Math.sign(number) * (digits < 0 ? whole * scale : whole / scale));
  });
}

function toMultiple(toWhole: (quotient: number) => number): OfValues {
  return ofNumbers(2, 2, (number, step) => {
    // Versions of Excel differ on zero and on mixed signs.
    if (step <= 0 || number < 0) throw UNKNOWN;
    return denoise(toWhole(denoise(number / step)) * step);
  });
}

/** Excel's own MROUND goes either way at a half. */
function nearest(quotient: number): number {
  if (quotient % 1 === 0.5) throw UNKNOWN;
  return Math.round(quotient);
}

export function divide(dividend: number, divisor: number): number {
  if (divisor === 0) throw DIVISION_BY_ZERO;
  return dividend / divisor;
}

export function power(base: number, exponent: number): number {
  if (base === 0 && exponent <= 0) throw exponent === 0 ? BAD_NUMBER : DIVISION_BY_ZERO;
  if (base < 0 && !Number.isInteger(exponent)) throw UNKNOWN;
  return base ** exponent;
}

function payment(rate: number, periods: number, present: number, future = 0, inAdvance = 0): number {
  if (rate === 0) return -(present + future) / periods;
  const growth = (1 + rate) ** periods;
  return (-rate * (present * growth + future)) / ((growth - 1) * (inAdvance ? 1 + rate : 1));
}

export const MATH_FUNCTIONS: Definitions = {
  ABS: ofNumbers(1, 1, Math.abs),
  SIGN: ofNumbers(1, 1, Math.sign),
  SQRT: ofNumbers(1, 1, Math.sqrt),
  EXP: ofNumbers(1, 1, Math.exp),
  LN: ofNumbers(1, 1, Math.log),
  PI: ofNumbers(0, 0, () => Math.PI),
  POWER: ofNumbers(2, 2, power),
  INT: ofNumbers(1, 1, (number) => Math.floor(denoise(number))),
  MOD: ofNumbers(2, 2, (number, divisor) => add(number, -divisor * Math.floor(denoise(divide(number, divisor))))),
  ROUND: rounding(Math.round),
  ROUNDUP: rounding(Math.ceil),
  ROUNDDOWN: rounding(Math.floor),
  TRUNC: rounding(Math.floor),
  CEILING: toMultiple(Math.ceil),
  FLOOR: toMultiple(Math.floor),
  MROUND: toMultiple(nearest),
  PMT: ofNumbers(3, 5, payment),
};
