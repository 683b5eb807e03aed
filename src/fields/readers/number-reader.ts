import { Decimal } from "decimal.js";
import type { Field } from "../field.js";
import { parseNumber } from "../parse-number.js";
import { shorten } from "../quote.js";
import { isBlank, type Reader, type Reading } from "./reading.js";

const EXACT_DIGITS = 15;
/** decimal.js keeps its digits in limbs of seven. */
const LIMB = 1e7;

export function isNumeric(given: unknown): given is number | bigint | Decimal {
  return typeof given === "number" || typeof given === "bigint" || given instanceof Decimal;
}

/** A number such as 49.9, in half the memory and without being printed and parsed, as decimal.js would do. */
function everydayAmount(given: number): Decimal | undefined {
  const size = Math.abs(given);
  const scaled = Math.round(size * LIMB);
  if (size < 1 || size >= LIMB || scaled % LIMB === 0 || scaled / LIMB !== size) return undefined;
  const whole = Math.floor(size) | 0;
  const number = new Decimal(given < 0 ? -whole : whole);
  (number as { d: number[] }).d = [whole, (scaled - whole * LIMB) | 0];
  return number;
}

export function readNumber(given: unknown, reading: Reading): Decimal | false {
  if (typeof given === "number" && Number.isFinite(given)) {
    const number = everydayAmount(given) ?? new Decimal(given === 0 ? 0 : given);
    if (Math.abs(given) <= Number.MAX_SAFE_INTEGER || number.precision() <= EXACT_DIGITS) return number;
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
