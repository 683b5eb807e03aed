import { Decimal } from "decimal.js";
import { checkDigits, Exact, plainNumber, shift, tenMillionths } from "../run/arithmetic.js";
import { Failure } from "../run/failure.js";
import { partOf } from "./calendar-names.js";
import { currencyFormat, currencyOf, localDigits, numberFormat, numberSymbols } from "./number-symbols.js";
import { parseNumberPattern, type Affix, type NumberPattern } from "./parse-number-pattern.js";

export type NumberFormatter = (number: Decimal) => string;

const ROUNDING = new Map<string, Decimal.Rounding>([
  ["up", Decimal.ROUND_UP],
  ["down", Decimal.ROUND_DOWN],
  ["ceiling", Decimal.ROUND_CEIL],
  ["floor", Decimal.ROUND_FLOOR],
  ["halfUp", Decimal.ROUND_HALF_UP],
  ["halfDown", Decimal.ROUND_HALF_DOWN],
  ["halfEven", Decimal.ROUND_HALF_EVEN],
]);

const INTL_ROUNDING: Record<string, string | undefined> = {
  up: "expand",
  down: "trunc",
  ceiling: "ceil",
  halfUp: "halfExpand",
  halfDown: "halfTrunc",
};

export function roundingOf(mode: string): Decimal.Rounding {
  const rounding = ROUNDING.get(mode);
  if (rounding === undefined) throw new Failure(`roundingMode is one of ${[...ROUNDING.keys()].join(", ")}`);
  return rounding;
}

export const NUMBER_STYLES = ["number", "currency", "percent", "computer", "c"];

/** For a style or a pattern of Java's DecimalFormat. */
export function numberFormatter(pattern: string, locale: string, mode: string): NumberFormatter {
  if (pattern === "computer" || pattern === "c") return plainNumber;
  if (pattern === "number") return patternFormatter(parseNumberPattern("#,##0.###"), locale, mode);
  if (pattern === "percent")
    return intlFormatter(
      numberFormat(locale, { style: "percent", signDisplay: "negative", roundingMode: INTL_ROUNDING[mode] ?? mode }),
    );
  if (pattern === "currency") return currencyFormatter(currencyOf(locale), locale, mode);
  return patternFormatter(parseNumberPattern(pattern), locale, mode);
}

export function currencyFormatter(code: string, locale: string, mode: string): NumberFormatter {
  return intlFormatter(currencyFormat(locale, code, INTL_ROUNDING[mode] ?? mode));
}

// Given as a string, a number reaches Intl with all its digits.
function intlFormatter(format: Intl.NumberFormat): NumberFormatter {
  return (number) => format.format(plainNumber(number) as `${number}`);
}

function patternFormatter(pattern: NumberPattern, locale: string, mode: string): NumberFormatter {
  const { options, groupSize, leastIntegers, leastDecimals, mostDecimals, alwaysPoint } = pattern;
  const symbols = numberSymbols(locale);
  const point = options.get("decimalSeparator") ?? symbols.decimal;
  const group = options.get("groupingSeparator") ?? symbols.group;
  const minus = options.get("minusSign") ?? symbols.minus;
  const localize = localDigits(options.get("zeroDigit") || symbols.zero);
  const rounding = roundingOf(options.get("roundingMode") ?? mode);
  const multiplier = multiplierOf(pattern);

  const spell = (affix: Affix): string => affix.map(({ text, isSign }) => (isSign ? sign(text) : text)).join("");
  const sign = (text: string): string => {
    if (!text.startsWith("¤")) return { "%": symbols.percent, "-": minus }[text] ?? text;
    const code = (): string => options.get("currencyCode") ?? currencyOf(locale);
    return text === "¤¤"
      ? code()
      : (options.get("currencySymbol") ?? partOf(currencyFormat(locale, code()), 1, "currency"));
  };
  const [prefix, suffix] = [spell(pattern.prefix), spell(pattern.suffix)];
  let [negativePrefix, negativeSuffix] = [pattern.negative?.prefix, pattern.negative?.suffix].map((a) => a && spell(a));
  if (negativePrefix === undefined || (negativePrefix === prefix && negativeSuffix === suffix)) {
    [negativePrefix, negativeSuffix] = [minus + prefix, suffix];
  }

  const join = (whole: string, decimals: string): string =>
    decimals || alwaysPoint ? localize(whole) + point + localize(decimals) : localize(whole);

  const round = rounder(mostDecimals, rounding);
  const fixed = (number: Decimal): string => {
    const digits = round(number);
    let end = digits.length;
    const dot = end - mostDecimals;
    while (end > dot + leastDecimals && digits[end - 1] === "0") end--;
    const decimals = digits.slice(dot, end);
    let whole = digits.slice(0, dot);
    whole = whole === "0" && leastIntegers === 0 && decimals ? "" : whole.padStart(leastIntegers, "0");
    for (let at = whole.length - groupSize; groupSize > 0 && at > 0; at -= groupSize) {
      whole = whole.slice(0, at) + group + whole.slice(at);
    }
    return join(whole, decimals);
  };

  const scientific = (number: Decimal): string => {
    const { mostIntegers, exponentDigits } = pattern;
    const rounded = number.toSD(Math.max(1, mostIntegers + mostDecimals), rounding).abs();
    // With more # than 0 before the point, the exponent is a multiple of their count, as engineers write it.
    const engineering = mostIntegers > 1 && mostIntegers > leastIntegers;
    let exponent = engineering ? Math.floor(rounded.e / mostIntegers) * mostIntegers : rounded.e + 1 - leastIntegers;
    if (rounded.isZero()) exponent = 0;
    const [digits = "", decimals = ""] = shift(rounded, -exponent).toFixed().split(".");
    const whole = engineering || leastIntegers > 0 ? digits.padStart(engineering ? 1 : leastIntegers, "0") : "";
    const least = Math.max(leastIntegers + leastDecimals - whole.length, 0);
    const power = localize(String(Math.abs(exponent)).padStart(exponentDigits, "0"));
    return `${join(whole, decimals.padEnd(least, "0"))}E${exponent < 0 ? minus : ""}${power}`;
  };

  const digitsOf = pattern.exponentDigits > 0 ? scientific : fixed;
  return (given) => {
    const number = multiplier ? multiplier.times(checkDigits(given)) : given;
    // What rounds to nothing has no sign.
    const isNegative = number.s < 0 && !number.isZero() && (pattern.exponentDigits > 0 || /[1-9]/.test(round(number)));
    return isNegative ? negativePrefix + digitsOf(number) + negativeSuffix : prefix + digitsOf(number) + suffix;
  };
}

/** Gives the digits of a number's size with exactly so many decimals, and no point: 2.5 with two is "250". */
function rounder(decimals: number, rounding: Decimal.Rounding): NumberFormatter {
  const unit = 10 ** (7 - decimals);
  const isQuick = decimals <= 7 && rounding === Decimal.ROUND_HALF_EVEN;
  return (number) => {
    const units = isQuick ? tenMillionths(number) : -1;
    if (units < 0) return checkDigits(number).toFixed(decimals, rounding).replace(/[-.]/g, "");
    const count = Math.floor(units / unit);
    const twiceRest = 2 * (units - count * unit);
    const goesUp = twiceRest > unit || (twiceRest === unit && count % 2 === 1);
    return String(goesUp ? count + 1 : count).padStart(decimals + 1, "0");
  };
}

function multiplierOf({ prefix, suffix, options }: NumberPattern): Decimal | undefined {
  const given = options.get("multiplier");
  if (given !== undefined && !/^-?\d{1,9}$/.test(given)) throw new Failure("multiplier is a whole number");
  const has = (sign: string): boolean => [...prefix, ...suffix].some(({ text, isSign }) => isSign && text === sign);
  const factor = given ?? (has("%") ? 100 : has("‰") ? 1000 : undefined);
  return factor === undefined ? undefined : new Exact(factor);
}
