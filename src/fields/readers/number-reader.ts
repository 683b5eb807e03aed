import { Decimal } from "decimal.js";
import type { Field } from "../field.js";
import { parseNumber } from "../parse-number.js";
import { shorten } from "../quote.js";
import { toDecimal } from "../to-decimal.js";
import { isBlank, type Reader, type Reading } from "./reading.js";

const EXACT_DIGITS = 15;

export function isNumeric(given: unknown): given is number | bigint | Decimal {
  return typeof given === "number" || typeof given === "bigint" || given instanceof Decimal;
}

/** True for a JSON number that has all its digits. */
export function isExactNumber(given: unknown): given is number {
  return typeof given === "number" && Math.abs(given) <= Number.MAX_SAFE_INTEGER;
}

export function readNumber(given: unknown, reading: Reading): Decimal | false {
  if (typeof given === "number" && Number.isFinite(given)) {
    const number = toDecimal(given);
    if (isExactNumber(given) || number.precision() <= EXACT_DIGITS) return number;
    return reading.refuse(
      "OUT_OF_RANGE",
      `${given} is too long for a JSON number to keep its digits. Send it as text.`,
    );
  }
  if (typeof given === "number" || !(typeof given === "string" || isNumeric(given))) {
    return reading.expected("a number", given);
  }
  const number = typeof given === "string" ? parseNumber(given, reading.locale) : parseNumber(`${given}`, undefined);
  return number instanceof Decimal ? number : reading.refuse(number.code, number.message);
}

function readNumberText(text: string, path: string, reading: Reading): Decimal | false {
  const { number, warning } = reading.signs.read(text, path, reading);
  if (warning) reading.warn(warning.code, warning.message);
  return number instanceof Decimal ? number : reading.refuse(number.code, number.message);
}

export function numberReader({ path, min, max }: Field): Reader {
  return (given, reading) => {
    if (isBlank(given)) return undefined;
    const number = typeof given === "string" ? readNumberText(given, path, reading) : readNumber(given, reading);
    if (number === false) return number;
    const outside =
      (min !== undefined && number.lt(min) && `at least ${min}`) ||
      (max !== undefined && number.gt(max) && `at most ${max}`);
    return outside ? reading.refuse("OUT_OF_RANGE", `Expected ${outside}, not ${shorten(`${number}`)}.`) : number;
  };
}
