import { Decimal } from "decimal.js";
import { numberSymbols } from "../../../language/format/number-symbols.js";

/** A number as a document prints it. */
export interface Amount {
  number: Decimal;
  decimals: number;
  isGrouped: boolean;
  /** What stands around its digits, without a minus sign: a currency or a unit. */
  before: string;
  after: string;
}

const AMOUNT = /^(\D*?)((?:\d{1,3}(?:[.,'’\s]\d{2,3})+|\d+)(?:[.,]\d+)?|[.,]\d+)(\D*)$/;
const MINUS = /[-−()]/g;
const LONGEST = 60;

/** Undefined unless the text holds exactly one number. The locale settles `1.250` only. */
export function readAmount(text: string, locale: string): Amount | undefined {
  const trimmed = text.trim();
  const [, before = "", digits, after = ""] = (trimmed.length <= LONGEST && AMOUNT.exec(trimmed)) || [];
  if (!digits) return undefined;
  const point = decimalSignOf(digits, locale);
  const [whole = "", fraction = "", ...more] = point ? digits.split(point) : [digits];
  const [, ...groups] = whole.split(/\D/);
  if (more.length > 0 || (groups.length > 0 && groups.at(-1)!.length !== 3)) return undefined;
  const size = new Decimal(`0${whole.replace(/\D/g, "")}.${fraction}0`);
  const isNegative = /[-−]/.test(before) || (before.includes("(") && after.includes(")"));
  return {
    number: (isNegative ? size.negated() : size).dividedBy(after.trim() === "%" ? 100 : 1),
    decimals: fraction.length,
    isGrouped: groups.length > 0,
    before: before.replace(MINUS, ""),
    after: after.replace(MINUS, ""),
  };
}

/** The same for a text that is a number and nothing more. */
export function readNumber(text: string, locale: string): Decimal | undefined {
  const amount = readAmount(text, locale);
  return amount && !amount.before && !amount.after ? amount.number : undefined;
}

function decimalSignOf(digits: string, locale: string): string | undefined {
  const signs: string[] = digits.match(/[.,]/g) ?? [];
  const last = signs.at(-1);
  if (!last || signs.indexOf(last) < signs.length - 1) return undefined;
  const mayGroup = /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
  return mayGroup && last === numberSymbols(locale).group ? undefined : last;
}

const PICTURE_PARTS = /^((?:'[^']*'|[^#0'])*?)([.,]?[#0](?:[#0.,'’\s]*[#0])?)((?:'[^']*'|[^'])*)$/;

/** Formats by one of Word's number pictures, such as `#,##0.00;(#,##0.00);'none'`. A half rounds away from zero. */
export function formatByPicture(number: Decimal, picture: string, locale: string): string {
  const [positive = "", negative, zero] = picture.split(/;(?=(?:[^']*'[^']*')*[^']*$)/);
  const section = (number.isZero() ? zero : number.isNegative() ? negative : undefined) ?? positive;
  const [, before = "", digits, after = ""] = PICTURE_PARTS.exec(section) ?? [];
  if (!digits) return section.replaceAll("'", "");
  // Word writes a picture's separators in its author's language.
  const isContinental = /[.'’\s][#0]{3},|^[#0]*,[#0]{1,2}$|^#\.##[#0]$/.test(digits);
  const [whole = "", fraction = ""] = digits.split(isContinental ? "," : ".");
  const rounded = number.toDecimalPlaces(fraction.length, Decimal.ROUND_HALF_UP);
  const decimals = Math.max(rounded.decimalPlaces(), fraction.lastIndexOf("0") + 1);
  const leastDigits = whole.replace(/[^0]/g, "").length;
  const size = printNumber(rounded.abs(), { decimals, isGrouped: /[^#0]/.test(whole), leastDigits }, locale);

  const isNegative = rounded.isNegative() && !rounded.isZero();
  const isSigned = section === negative || /[-+]/.test((before + after).replace(/'[^']*'/g, ""));
  const affix = (typed: string): string =>
    typed.replace(/'([^']*)'|[-+]/g, (sign, quoted?: string) => {
      if (quoted !== undefined || isNegative) return quoted ?? "-";
      return sign === "+" && !rounded.isZero() ? "+" : "";
    });
  return `${isNegative && !isSigned ? "-" : ""}${affix(before)}${size}${affix(after)}`;
}

interface Digits extends Pick<Amount, "decimals" | "isGrouped"> {
  leastDigits?: number;
}

export function printNumber(size: Decimal, { decimals, isGrouped, leastDigits = 1 }: Digits, locale: string): string {
  const { decimal, group } = numberSymbols(locale);
  const [digits = "", fraction] = size.toFixed(decimals, Decimal.ROUND_HALF_UP).split(".");
  const whole = digits.padStart(leastDigits, "0");
  return (isGrouped ? whole.replace(/\B(?=(\d{3})+$)/g, group) : whole) + (fraction ? decimal + fraction : "");
}
