import type { Decimal } from "decimal.js";
import { quote } from "../../fields/quote.js";
import { entriesOf, isHash, LocalizedText, Moment, type Value } from "../../fields/value.js";
import { roundingOf } from "../format/number-formatter.js";
import { amountInWords, numberInWords, romanNumeral } from "../format/number-words.js";
import { plain } from "../literal-markup.js";
import { checkDigits, Exact, isNumber, plainNumber, shift } from "../run/arithmetic.js";
import { asBoolean, asInteger, asNumber, wrongKind } from "../run/coerce.js";
import { Failure } from "../run/failure.js";
import type { Implementation } from "../run/run.js";

const NUMBER = /^[+-]?(?=\.?\d)\d{0,1000}(?:\.\d{0,1000})?(?:e[+-]?\d{1,6})?$/i;
const MOST_PLACES = 100;

const onNumber =
  (apply: (number: Decimal) => Value): Implementation =>
  (_, target) =>
    apply(asNumber(target));

const test =
  (apply: (value: Value) => boolean): Implementation =>
  (_, target) =>
    apply(target);

const toMoment =
  (type: Moment["type"]): Implementation =>
  ({ formats }, target, given) => {
    if (target === "") return target;
    let moment = target;
    if (typeof target === "string") {
      const pattern = given === undefined ? formats.settings[`${type}_format`] : formats.text(given);
      moment = formats.dateParser(pattern)(plain(target));
      const wanted = given === undefined ? `a ${type === "time" ? "time" : "date"}` : `written as ${plain(pattern)}`;
      if (!moment) throw new Failure(`${quote(plain(target))} is not ${wanted}`, "WRONG_TYPE");
    }
    if (!(moment instanceof Moment)) throw wrongKind("a date", moment);
    if (moment.type === "time" && type !== "time") throw new Failure("a time of day has no date", "WRONG_TYPE");
    return new Moment(type, moment.epochMs, moment.floating);
  };

const fromEpoch =
  (type: Moment["type"]): Implementation =>
  (_, target) => {
    const date = new Date(asInteger(target));
    if (!(Math.abs(date.getUTCFullYear()) <= 9999)) throw new Failure("the date is out of range", "OUT_OF_RANGE");
    return new Moment(type, date.getTime(), false);
  };

/** 1 is a, and 27 is aa. */
const toLetters =
  (first: string): Implementation =>
  (_, target) => {
    let rest = asInteger(target);
    if (rest < 1 || !Number.isSafeInteger(rest)) throw new Failure("only 1, 2, 3 and so on have a letter");
    let letters = "";
    for (; rest > 0; rest = Math.floor((rest - 1) / 26)) {
      letters = String.fromCharCode(first.charCodeAt(0) + ((rest - 1) % 26)) + letters;
    }
    return letters;
  };

export const VALUE_BUILTINS: Record<string, Implementation> = {
  string: ({ formats }, target, first, second) => {
    if (second !== undefined) return formats.text(asBoolean(target) ? first : second);
    return first === undefined ? formats.text(target) : formats.withPattern(target, formats.text(first));
  },
  c: (_, target) => (typeof target === "object" ? plainNumber(asNumber(target)) : String(target)),
  currency: ({ formats }, target, code) =>
    target === "" ? "" : formats.currency(formats.text(code))(asNumber(target)),
  localized: ({ formats }, target) =>
    isHash(target) ? formats.localized(new Map(entriesOf(target))) : formats.text(target),
  number: (_, target) => {
    if (typeof target !== "string") return asNumber(target);
    if (!NUMBER.test(target)) throw new Failure(`${quote(plain(target))} is not a number`, "WRONG_TYPE");
    return checkDigits(new Exact(target));
  },
  boolean: (_, target) => {
    if (typeof target !== "string") return asBoolean(target);
    if (target === "true" || target === "false") return target === "true";
    throw new Failure(`${quote(plain(target))} is neither true nor false`, "WRONG_TYPE");
  },
  date: toMoment("date"),
  time: toMoment("time"),
  datetime: toMoment("datetime"),
  round: ({ formats }, target, decimals) => {
    // As in FreeMarker, halves go up, so -1.5 becomes -1.
    if (decimals === undefined) return asNumber(target).toDP(0, Exact.ROUND_HALF_CEIL);
    const places = asInteger(decimals);
    if (Math.abs(places) > MOST_PLACES)
      throw new Failure(`?round takes -${MOST_PLACES} to ${MOST_PLACES} decimals`, "OUT_OF_RANGE");
    return shift(shift(asNumber(target), places).toDP(0, roundingOf(formats.settings.rounding_mode)), -places);
  },
  floor: onNumber((number) => number.floor()),
  ceiling: onNumber((number) => number.ceil()),
  int: onNumber((number) => number.trunc()),
  long: ({ formats }, target) =>
    target instanceof Moment ? new Exact(formats.zone.instant(target)) : asNumber(target).trunc(),
  number_to_date: fromEpoch("date"),
  number_to_time: fromEpoch("time"),
  number_to_datetime: fromEpoch("datetime"),
  abs: onNumber((number) => number.abs()),
  float: onNumber((number) => number),
  double: onNumber((number) => number),
  lower_abc: toLetters("a"),
  upper_abc: toLetters("A"),
  lower_roman: (_, target) => romanNumeral(asInteger(target)).toLowerCase(),
  upper_roman: (_, target) => romanNumeral(asInteger(target)),
  words: ({ formats }, target, currency) => {
    if (target === "") return target;
    if (currency === undefined) return numberInWords(asNumber(target), formats.locale);
    const code = formats.text(currency);
    formats.currency(code);
    return amountInWords(asNumber(target), code, formats.locale, roundingOf(formats.settings.rounding_mode));
  },
  is_string: test((value) => typeof value === "string" || value instanceof LocalizedText),
  is_number: test(isNumber),
  is_boolean: test((value) => typeof value === "boolean"),
  is_date: test((value) => value instanceof Moment),
  is_sequence: test(Array.isArray),
  is_hash: test(isHash),
};
