/** What a place in a formula takes: one value, one range, or any number of ranges in a row. */
export type Takes = "value" | "range" | "list";

export interface Argument {
  takes: Takes;
  /** True when the function calculates with the numbers in it. */
  isNumeric: boolean;
}

type Rule = (position: number) => Argument | undefined;

const NUMBERS: Argument = { takes: "list", isNumeric: true };
const ANYTHING: Argument = { takes: "list", isNumeric: false };
const RANGE: Argument = { takes: "range", isNumeric: false };
const NUMBER_RANGE: Argument = { takes: "range", isNumeric: true };
const NUMBER: Argument = { takes: "value", isNumeric: true };
const VALUE: Argument = { takes: "value", isNumeric: false };

const each = (names: string, rule: Rule): [string, Rule][] => names.split(/\s+/).map((name) => [name, rule]);
const at =
  (...known: (Argument | undefined)[]): Rule =>
  (position) =>
    known[position];

const RULES = new Map<string, Rule>([
  ...each("SUM SUMSQ PRODUCT AVERAGE AVERAGEA MIN MINA MAX MAXA MEDIAN COUNT GEOMEAN", () => NUMBERS),
  ...each("STDEV STDEVP STDEV.S STDEV.P VAR VARP VAR.S VAR.P MODE MODE.SNGL", () => NUMBERS),
  ...each("COUNTA", () => ANYTHING),
  ...each("SUBTOTAL NPV", (position) => (position > 0 ? NUMBERS : undefined)),
  // SUBTOTAL(3, …) and SUBTOTAL(103, …) count texts too.
  ...each("SUBTOTAL:3 SUBTOTAL:103", (position) => (position > 0 ? ANYTHING : undefined)),
  ...each("AGGREGATE", at(undefined, undefined, NUMBER_RANGE)),
  ...each("TEXTJOIN", (position) => (position > 1 ? ANYTHING : undefined)),
  ...each("SUMPRODUCT", () => NUMBER_RANGE),
  ...each("SUMIF AVERAGEIF", at(RANGE, undefined, NUMBER_RANGE)),
  ...each("SUMIF:2 AVERAGEIF:2", at(NUMBER_RANGE)),
  ...each("SUMIFS AVERAGEIFS MINIFS MAXIFS", (position) =>
    position ? [undefined, RANGE][position % 2] : NUMBER_RANGE,
  ),
  ...each("COUNTIF COUNTIFS", (position) => (position % 2 ? undefined : RANGE)),
  ...each("COUNTBLANK ROWS COLUMNS INDEX UNIQUE SORT FILTER", at(RANGE)),
  ...each("LARGE SMALL PERCENTILE PERCENTILE.INC QUARTILE QUARTILE.INC IRR", at(NUMBER_RANGE)),
  ...each("RANK RANK.EQ RANK.AVG", at(NUMBER, NUMBER_RANGE)),
  ...each("MATCH XMATCH VLOOKUP HLOOKUP", at(undefined, RANGE)),
  ...each("LOOKUP XLOOKUP", at(undefined, RANGE, RANGE)),
  ...each("ROUND ROUNDUP ROUNDDOWN TRUNC INT ABS SIGN MOD POWER SQRT CEILING FLOOR MROUND", () => NUMBER),
]);

/** `variant` tells apart the uses of one function: the first argument of SUBTOTAL, or else the number of arguments. */
export function argumentOf(name: string, position: number, variant: string): Argument {
  const rule = RULES.get(`${name}:${variant}`) ?? RULES.get(name);
  return rule?.(position) ?? VALUE;
}

/** `CONCAT` for `_xlfn.concat`. */
export function functionName(typed: string): string {
  return typed.replace(/^(_xl\w+\.)+/i, "").toUpperCase();
}
