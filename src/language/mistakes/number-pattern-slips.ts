import { NUMBER_STYLES } from "../format/number-formatter.js";

const QUOTED = /'(?:[^']|'')*'/g;
const DIGITS = /[#0,.]+/g;
const EXPONENT = /(?<=[#0.])E0+/;
/** Colours, currencies, conditions, padding and quoting, as a spreadsheet writes them. */
const SPREADSHEET_CODE = /\[(?:[$<>=]|\p{L}{3})[^\]]*\]?|_[-() \p{Sc}]|\* |[\\"?@]/u;
/** The formats of printf and of .NET. */
const OTHER_NOTATION = /^%[-+ ]?[#0,.]+\d*[dfs]$|^[CDFNP]0$|[#0.][1-9]|[1-9][#0]/;

/** What a valid number pattern holds that Java reads otherwise than its author surely meant, and what to type. */
export function numberPatternSlip(pattern: string): string | undefined {
  if (NUMBER_STYLES.includes(pattern)) return undefined;
  const [positive = "", negative = ""] = pattern.replace(QUOTED, "'").split(";");
  const code = SPREADSHEET_CODE.exec(positive + negative)?.[0];
  if (code) return `${code} is printed as it stands. Leave out a spreadsheet's codes, and put text in single quotes.`;
  if (OTHER_NOTATION.test(positive)) return "only 0 and # stand for digits. Type a pattern such as #,##0.00 instead.";
  const [digits = "", ...strays] = positive.replace(EXPONENT, "").match(DIGITS) ?? [];
  if (strays.length === 0) return commaSlip(digits);
  return "text among or before a 0, #, comma or point moves behind the number. Type #,##0.00 for the locale's own separators, 0.0E0 for an exponent, and other text in single quotes, before or after the digits.";
}

function commaSlip(digits: string): string | undefined {
  const [first = "", ...groups] = digits.split(".")[0]!.split(",");
  const last = groups.pop();
  if (last === undefined) return undefined;
  const isDecimalComma = groups.length === 0 && (last.length < 3 || (/^#?0$/.test(first) && last === "000"));
  if (isDecimalComma && !digits.includes(".")) {
    return `a comma groups digits in every locale, and the point stands for the locale's decimal sign. Type ${first}.${last} for decimals, or #,##0 for thousands.`;
  }
  if (last.length >= 3 && groups.every(({ length }) => length === last.length)) return undefined;
  return `all digits are grouped like the last ${last.length}. Type #,##0.00 for thousands; ?currency groups as the locale does.`;
}
