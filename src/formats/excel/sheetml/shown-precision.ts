import { Decimal } from "decimal.js";
import { getFormatInfo, tokenize } from "numfmt";

/** Returns undefined where Excel's rounding is not known. */
export type Rounding = (number: number) => number | undefined;

const DECIMAL_TYPES = new Set(["number", "grouped", "currency", "percent"]);
const EXACT_TYPES = new Set(["general", "text", "date", "datetime", "time"]);

/** How "Set precision as displayed" rounds a number in a cell of this format. */
export function shownPrecision(code: string): Rounding {
  const tokens = tokenize(code);
  if (tokens.some(({ type }) => type === "CONDITION")) return () => undefined;
  const sections = tokens.map(({ type, raw }) => (type === "BREAK" ? "\0" : raw)).join("");
  const [positive = "", negative = positive] = sections.split("\0");
  const [roundPositive, roundNegative] = [sectionPrecision(positive), sectionPrecision(negative)];
  return (number) => (number < 0 ? roundNegative(number) : roundPositive(number));
}

function sectionPrecision(section: string): Rounding {
  const { type, maxDecimals, scale } = getFormatInfo(section);
  if (EXACT_TYPES.has(type)) return (number) => number;
  if (!DECIMAL_TYPES.has(type)) return () => undefined;
  const step = new Decimal(10).pow(-maxDecimals).dividedBy(scale);
  return (number) => new Decimal(number.toPrecision(15)).toNearest(step, Decimal.ROUND_HALF_UP).toNumber();
}
