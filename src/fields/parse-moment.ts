import type { Refusal } from "../errors/docgate-error.js";
import { plainDigits } from "./plain-digits.js";
import { quote } from "./quote.js";
import { memoize } from "./render-options.js";
import { Moment } from "./value.js";

const LONGEST_DATE = 80;
const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;

const ISO_DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const TIME =
  /(?:^|,? +|(?<=\d)T)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
const BASIC_TIMESTAMP = /^(\d{8}T\d\d)(\d\d)(\d\d)/;
const YEAR_FIRST = /^(\d{4}) ?[-/.年년] ?(\d\d?) ?[-/.月월] ?(\d\d?) ?[.日일]?$|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)\.?$/;
const DAY_THEN_NAME =
  /^(?<day>\d\d?)(?:st|nd|rd|th|er)?[-/. ]+(?:de )?(?<month>[\p{L}\p{M}]+)[-/., ]+(?:de )?(?<year>\d{4}|\d\d)$/u;
const NAME_THEN_DAY = /^(?<month>[\p{L}\p{M}]+)[-/. ]+(?<day>\d\d?)(?:st|nd|rd|th)?[-/, ]+(?<year>\d{4}|\d\d)$/u;

export interface ParsedMoment {
  moment: Moment;
  /** The offset from UTC that the text gave. */
  offsetMs: number;
}

export function dateFormat(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat([locale, "en-US"], { calendar: "gregory", timeZone: "UTC", ...options });
}

/** "day", "month" or "year": what the locale writes first. */
export const firstPartOf = memoize((locale): string => {
  const parts = dateFormat(locale, {}).formatToParts(0);
  return parts.find(({ type }) => type !== "literal")!.type;
});

const monthsOf = memoize((locale): Map<string, number> => {
  const months = new Map([["sept", 9]]);
  for (const tag of ["en-US", locale]) {
    for (const options of [{}, { day: "numeric" }] as const) {
      for (const style of ["long", "short"] as const) {
        const format = dateFormat(tag, { ...options, month: style });
        for (let month = 1; month <= 12; month++) {
          const name = format.formatToParts(Date.UTC(2001, month - 1, 15)).find(({ type }) => type === "month")!;
          months.set(name.value.toLowerCase().replace(".", ""), month);
        }
      }
    }
  }
  return months;
});

/** Reads ISO 8601, and what people write where it leaves no doubt. Undefined for what looks like no date. */
export function parseMoment(given: string, locale: string | undefined): ParsedMoment | Refusal | undefined {
  if (given.length > LONGEST_DATE) return undefined;
  const text = plainDigits(given).replace(BASIC_TIMESTAMP, "$1:$2:$3");
  const time = text.includes(":") ? TIME.exec(text) : null;
  const day = time?.index === 0 ? 0 : parseDay(text.slice(0, time?.index), locale);
  if (typeof day !== "number") return day;
  if (!time) return { moment: new Moment("date", day, true), offsetMs: 0 };

  const [, hours, minutes, seconds = "0", fraction = "", half, zone] = time;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  const clock = (hour * 60 + Number(minutes)) * MINUTE + Number(seconds + fraction.padEnd(3, "0").slice(0, 3));
  const offsetMs = parseOffset(zone ?? "Z");
  const overflows = Number(minutes) > 59 || Number(seconds) > 59 || (half !== undefined && Number(hours) > 12);
  if (overflows || clock > DAY || Math.abs(offsetMs) >= DAY) {
    return { code: "WRONG_TYPE", message: `${quote(given)} is not a time of day.` };
  }
  const moment = new Moment(time.index === 0 ? "time" : "datetime", day + clock - offsetMs, zone === undefined);
  return { moment, offsetMs };
}

/** The offset of `+02:00` or `GMT-0330`; none for `Z` or `GMT`. */
export function parseOffset(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return (sign === "-" ? -MINUTE : MINUTE) * (Number(hours) * 60 + Number(minutes));
}

export function startOfDay(epochMs: number): number {
  return Math.floor(epochMs / DAY) * DAY;
}

function parseDay(text: string, locale: string | undefined): number | Refusal | undefined {
  const [, year, month, day] = ISO_DATE.exec(text) ?? YEAR_FIRST.exec(text)?.filter(Boolean) ?? [];
  if (year !== undefined) return calendarDay(text, year, Number(month), Number(day));

  const named = (DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text))?.groups;
  if (named) {
    const number = monthsOf(locale ?? "en-US").get(named.month!.toLowerCase());
    return number && calendarDay(text, named.year!, number, Number(named.day));
  }

  const parts = YEAR_LAST.exec(text);
  if (!parts) return undefined;
  const [first, second] = [Number(parts[1]), Number(parts[2])];
  const order = locale === undefined ? "year" : firstPartOf(locale);
  if (order === "year" && first !== second && first <= 12 && second <= 12) {
    const message = `${quote(text)} may have the day or the month first. Write YYYY-MM-DD, or give a locale that says which.`;
    return { code: "AMBIGUOUS", message };
  }
  // A date that contradicts its locale is refused: its neighbours would be misread in silence.
  const hint = order === "year" ? "" : ` The locale ${locale} puts the ${order} first.`;
  const dayFirst = order === "year" ? first > 12 : order === "day";
  return calendarDay(text, parts[3]!, dayFirst ? second : first, dayFirst ? first : second, hint);
}

function calendarDay(text: string, year: string, month: number, day: number, hint = ""): number | Refusal {
  if (year.length < 4) {
    return { code: "AMBIGUOUS", message: `${quote(text)} does not say its century. Write the year with four digits.` };
  }
  // Date.UTC would take the years up to 99 for 19xx.
  const date = new Date(0);
  date.setUTCFullYear(Number(year), month - 1, day);
  if (date.getUTCMonth() === month - 1 && date.getUTCDate() === day) return date.getTime();
  return { code: "WRONG_TYPE", message: `${quote(text)} is not a day of the calendar.${hint}` };
}
