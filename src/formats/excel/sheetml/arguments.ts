/** What a place in a formula takes: one value, one range, or any number of ranges in a row. */
export type Takes = "value" | "range" | "list";

export interface Argument {
  takes: Takes;
  /** True when the function calculates with the numbers in it. */
  isNumeric: boolean;
  /** True when an expression in it is worked out for each cell of its ranges, as in `SUMPRODUCT((A4="x")*B4)`. */
  isArray?: boolean;
}

type Rule = (position: number) => Argument | undefined;

const NUMBERS: Argument = { takes: "list", isNumeric: true };
const ANYTHING: Argument = { takes: "list", isNumeric: false };
const RANGE: Argument = { takes: "range", isNumeric: false };
const NUMBER_RANGE: Argument = { takes: "range", isNumeric: true };
const ARRAY: Argument = { ...RANGE, isArray: true };
const NUMBER_ARRAY: Argument = { ...NUMBER_RANGE, isArray: true };
const NUMBER: Argument = { takes: "value", isNumeric: true };
const VALUE: Argument = { takes: "value", isNumeric: false };

const each = (names: string, rule: Rule): [string, Rule][] => names.split(/\s+/).map((name) => [name, rule]);
const at =
  (...known: (Argument | undefined)[]): Rule =>
  (position) =>
    known[position];

/** The numbers that these take have always decided the kinds of fields, so stored versions rely on them. */
const FIRST_RULES = new Map<string, Rule>([
  ...each("SUM SUMSQ PRODUCT AVERAGE AVERAGEA MIN MINA MAX MAXA MEDIAN COUNT GEOMEAN", () => NUMBERS),
  ...each("STDEV STDEVP STDEV.S STDEV.P VAR VARP VAR.S VAR.P MODE MODE.SNGL", () => NUMBERS),
  ...each("COUNTA", () => ANYTHING),
  ...each("SUBTOTAL NPV", (position) => (position > 0 ? NUMBERS : undefined)),
  // SUBTOTAL(3, …) and SUBTOTAL(103, …) count texts too.
  ...each("SUBTOTAL:3 SUBTOTAL:103", (position) => (position > 0 ? ANYTHING : undefined)),
  ...each("AGGREGATE", at(undefined, undefined, NUMBER_ARRAY)),
  ...each("TEXTJOIN", (position) => (position > 1 ? ANYTHING : undefined)),
  ...each("SUMPRODUCT", () => NUMBER_ARRAY),
  ...each("SUMIF AVERAGEIF", at(RANGE, undefined, NUMBER_RANGE)),
  ...each("SUMIF:2 AVERAGEIF:2", at(NUMBER_RANGE)),
  ...each("SUMIFS AVERAGEIFS MINIFS MAXIFS", (position) =>
    position ? [undefined, RANGE][position % 2] : NUMBER_RANGE,
  ),
  ...each("COUNTIF COUNTIFS", (position) => (position % 2 ? undefined : RANGE)),
  ...each("COUNTBLANK ROWS COLUMNS INDEX", at(RANGE)),
  ...each("LARGE SMALL PERCENTILE PERCENTILE.INC QUARTILE QUARTILE.INC IRR", at(NUMBER_RANGE)),
  ...each("RANK RANK.EQ RANK.AVG", at(NUMBER, NUMBER_RANGE)),
  ...each("MATCH VLOOKUP HLOOKUP", at(undefined, RANGE)),
  ...each("ROUND ROUNDUP ROUNDDOWN TRUNC INT ABS SIGN MOD POWER SQRT CEILING FLOOR MROUND", () => NUMBER),
]);

const OF_NUMBERS = `ACOS ASIN ATAN ATAN2 COS SIN TAN DEGREES RADIANS EXP LN LOG LOG10 FACT COMBIN PERMUT EVEN ODD QUOTIENT
  CEILING.MATH CEILING.PRECISE FLOOR.MATH FLOOR.PRECISE RANDBETWEEN N ISNUMBER ISEVEN ISODD PMT IPMT PPMT CUMIPMT CUMPRINC
  PV FV NPER RATE RRI EFFECT NOMINAL SLN SYD DB DDB VDB NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV STANDARDIZE`;

const OF_VALUES = `IF IFS IFERROR IFNA SWITCH CHOOSE NOT ISBLANK ISTEXT ISNONTEXT ISLOGICAL ISERR ISERROR ISNA ISFORMULA
  TYPE ERROR.TYPE T CONCATENATE LEN LENB LEFT LEFTB RIGHT RIGHTB MID MIDB UPPER LOWER PROPER TRIM CLEAN REPT REPLACE
  SUBSTITUTE FIND SEARCH EXACT VALUE NUMBERVALUE TEXT FIXED DOLLAR CHAR CODE UNICHAR UNICODE ROMAN ARABIC TEXTBEFORE
  TEXTAFTER TEXTSPLIT HYPERLINK ENCODEURL CONVERT DATE TIME YEAR MONTH DAY HOUR MINUTE SECOND WEEKDAY WEEKNUM ISOWEEKNUM
  EDATE EOMONTH DAYS DAYS360 DATEDIF YEARFRAC DATEVALUE TIMEVALUE ROW COLUMN OFFSET INDIRECT ADDRESS CELL SEQUENCE SINGLE
  ANCHORARRAY GETPIVOTDATA`;

const RULES = new Map<string, Rule>([
  ...FIRST_RULES,
  ...each("STDEVA STDEVPA VARA VARPA AVEDEV DEVSQ HARMEAN KURT SKEW SKEW.P MODE.MULT GCD LCM", () => NUMBERS),
  ...each("CONCAT AND OR XOR", () => ANYTHING),
  ...each("PERCENTILE.EXC QUARTILE.EXC TRIMMEAN MIRR", at(NUMBER_RANGE)),
  ...each("PERCENTRANK PERCENTRANK.INC PERCENTRANK.EXC", at(NUMBER_RANGE, NUMBER)),
  ...each("XIRR", at(NUMBER_RANGE, RANGE)),
  ...each("XNPV", at(NUMBER, NUMBER_RANGE, RANGE)),
  ...each("FVSCHEDULE", at(NUMBER, NUMBER_RANGE)),
  ...each("CORREL PEARSON RSQ COVAR COVARIANCE.P COVARIANCE.S FREQUENCY MMULT", at(NUMBER_ARRAY, NUMBER_ARRAY)),
  ...each("SUMXMY2 SUMX2MY2 SUMX2PY2", at(NUMBER_ARRAY, NUMBER_ARRAY)),
  // The known x values may be dates.
  ...each("SLOPE INTERCEPT STEYX LINEST LOGEST TREND GROWTH", at(NUMBER_ARRAY, ARRAY)),
  ...each("FORECAST FORECAST.LINEAR", at(undefined, NUMBER_ARRAY, ARRAY)),
  ...each("UNIQUE SORT TRANSPOSE TAKE DROP CHOOSECOLS CHOOSEROWS TOCOL TOROW WRAPCOLS WRAPROWS ARRAYTOTEXT", at(ARRAY)),
  ...each("FILTER", at(ARRAY, ARRAY)),
  ...each("SORTBY", (position) => (position === 0 || position % 2 ? ARRAY : undefined)),
  ...each("VSTACK HSTACK", () => ARRAY),
  ...each("XMATCH", at(undefined, ARRAY)),
  ...each("LOOKUP XLOOKUP", at(undefined, ARRAY, ARRAY)),
  ...each("NETWORKDAYS WORKDAY", at(undefined, undefined, RANGE)),
  ...each("NETWORKDAYS.INTL WORKDAY.INTL", at(undefined, undefined, undefined, RANGE)),
  ...each(OF_NUMBERS, () => NUMBER),
  ...each(OF_VALUES, () => VALUE),
]);

/** False when it is not known which of its arguments are ranges. */
export function isListed(name: string): boolean {
  return RULES.has(name);
}

export function hasFirstRule(name: string): boolean {
  return FIRST_RULES.has(name);
}

/** `variant` tells apart the uses of one function: the first argument of SUBTOTAL, or else the number of arguments. */
export function argumentOf(name: string, position: number, variant: string): Argument {
  const rule = RULES.get(`${name}:${variant}`) ?? RULES.get(name);
  return rule?.(position) ?? VALUE;
}

/** `CONCAT` for `_xlfn.concat`. */
export function functionName(typed: string): string {
  return typed.replace(/^(_xl\w+\.)+/i, "").toUpperCase();
}
