import { Decimal } from "decimal.js";

/** decimal.js keeps its digits in limbs of seven. */
const LIMB = 1e7;

/** Has the members that decimal.js documents, without the checks and the parsing of its own constructor. */
function Amount(this: Record<string, unknown>, sign: number, exponent: number, limbs: number[]): void {
  this.constructor = Decimal;
  this.s = sign;
  this.e = exponent;
  this.d = limbs;
}
Amount.prototype = Decimal.prototype;
const EverydayAmount = Amount as unknown as new (sign: number, exponent: number, limbs: number[]) => Decimal;

/** Takes a finite number. An amount such as 49.9 is not printed and parsed, as decimal.js would do. */
export function toDecimal(given: number): Decimal {
  const size = Math.abs(given);
  const scaled = Math.round(size * LIMB);
  if (size < 1 || size >= LIMB || scaled / LIMB !== size) return new Decimal(given === 0 ? 0 : given);
  const whole = Math.floor(size) | 0;
  const fraction = (scaled - whole * LIMB) | 0;
  let exponent = 0;
  for (let power = 10; power <= whole; power *= 10) exponent++;
  return new EverydayAmount(Math.sign(given) | 0, exponent, fraction === 0 ? [whole] : [whole, fraction]);
}
