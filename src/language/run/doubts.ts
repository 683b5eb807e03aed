import type { Decimal } from "decimal.js";
import { bareFraction } from "../../fields/bare-fraction.js";
import { Moment, type Value } from "../../fields/value.js";
import { isMoneyPattern, ROUNDING_ADVICE, roundsMoney } from "../mistakes/money.js";
import { patternSlip } from "../mistakes/pattern-slip.js";
import type { ExpressionOf, Place } from "../syntax.js";
import { isNumber, plainNumber } from "./arithmetic.js";
import type { MarkerReporter } from "./marker-reporter.js";
import type { Implementation, Run } from "./run.js";

// Results that the manual documents, but that only some data shows to be a trap.

const OTHER_CALENDAR = /-u-.*\bca-(?!gregory|iso8601)(\w+)/;

/** A value as `${…}` prints it. */
export function printed(run: Run, value: Value, place?: Place): string {
  if (typeof value === "string") return value;
  const { formats } = run;
  const text = formats.text(value);
  if (!run.onWarning) return text;
  if (value instanceof Moment) checkCalendar(run, place);
  if (!isNumber(value)) return text;
  const pattern = formats.settings.number_format;
  if (pattern === "computer") {
    const doubt = run.hasChosen("number_format") ? undefined : bareFraction(text, formats.locale);
    if (doubt) run.warnOnce(doubt, value, place);
  } else if (isMoneyPattern(pattern)) checkHalf(run, value, () => run.formats.text(value), place);
  return text;
}

/** Adds the warnings that a built-in can only give once it has its values. */
export function watchBuiltin(
  node: ExpressionOf<"builtin">,
  apply: Implementation,
  site: MarkerReporter,
): Implementation {
  const { name, args } = node;
  const { place } = site;
  if (name === "string" && args.length === 0) return (run, value) => printed(run, value, place);
  // An .ftl was written for Java's rounding.
  const isTyped = !site.compilation.literalsAreMarkup;
  const isPattern = name === "string" && args.length === 1;
  const hasComputedPattern = isPattern && args[0]!.type !== "string";
  const isMoney = isTyped && roundsMoney(node);
  const isWholeRounding = isTyped && name === "round" && args.length === 0;
  if (!isPattern && !isMoney && !isWholeRounding) return apply;
  return (run, value, first, second, third) => {
    const result = apply(run, value, first, second, third);
    if (!run.onWarning) return result;
    const slip = hasComputedPattern && patternSlip(run.formats.text(first));
    if (slip) run.warnOnce(slip, value, place);
    if (value instanceof Moment) checkCalendar(run, place);
    if (isMoney && isNumber(value)) checkHalf(run, value, () => apply(run, value, first, second, third), place);
    if (isWholeRounding && isNumber(value)) checkNegativeHalf(run, value, place);
    return result;
  };
}

/** Rounds again, commercially, and warns if that gives another result. */
function checkHalf(run: Run, number: Decimal, round: () => Value, place: Place | undefined): void {
  if (run.hasChosen("rounding_mode") || !mayBeHalf(number)) return;
  const { formats } = run;
  const even = String(round());
  run.formats = formats.commercial();
  const commercial = String(round());
  run.formats = formats;
  if (even === commercial) return;
  const message = `${plainNumber(number)} becomes ${even} and not ${commercial}, since halves round to the even digit. ${ROUNDING_ADVICE}`;
  run.warnOnce({ code: "HALF_EVEN_ROUNDING", message }, number, place);
}

/** Whether the last digit that is not 0 is a 5. decimal.js holds seven digits a word, and no word of zeros at the end. */
function mayBeHalf({ d: words }: Decimal): boolean {
  let last = words.at(-1)!;
  while (last > 0 && last % 10 === 0) last /= 10;
  return last % 10 === 5;
}

function checkNegativeHalf(run: Run, number: Decimal, place: Place): void {
  if (!number.isNegative() || number.dp() !== 1 || !mayBeHalf(number)) return;
  const message = `${plainNumber(number)} rounds up to ${plainNumber(number.ceil())}, so a credit does not mirror its charge. Type ?round(2) for cents or ?round(0), after <#setting rounding_mode="halfUp">.`;
  run.warnOnce({ code: "NEGATIVE_HALF", message }, number, place);
}

function checkCalendar(run: Run, place: Place | undefined): void {
  const calendar = OTHER_CALENDAR.exec(run.formats.locale)?.[1];
  if (!calendar) return;
  const message = `Dates are printed in the Gregorian calendar, not the ${calendar} one that the locale asks for. Send such a date as text.`;
  run.warnOnce({ code: "OTHER_CALENDAR", message }, undefined, place);
}
