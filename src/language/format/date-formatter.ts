import { dateFormat, DAY } from "../../fields/parse-moment.js";
import { Moment } from "../../fields/value.js";
import { Failure } from "../run/failure.js";
import { eraName, halfDayNames, monthNames, partOf, weekdayNames, weekRules } from "./calendar-names.js";
import { isTimeLetter, parseDatePattern, parseDateStyle, type DateStyle } from "./date-pattern.js";
import { parseIsoStyle, type IsoStyle } from "./iso-style.js";
import { localDigits, numberSymbols } from "./number-symbols.js";
import { timeZoneNamed, type TimeZone } from "./time-zone.js";

export type DateFormatter = (moment: Moment) => string;

/** `wall` holds the wall-clock reading in its UTC fields. */
type Field = (wall: Date, moment: Moment) => string;

const dayOfYear = (wall: Date): number =>
  Math.floor((wall.getTime() - new Date(0).setUTCFullYear(wall.getUTCFullYear())) / DAY) + 1;

const NUMBERS: Record<string, (wall: Date) => number> = {
  y: (wall) => wall.getUTCFullYear(),
  M: (wall) => wall.getUTCMonth() + 1,
  L: (wall) => wall.getUTCMonth() + 1,
  D: dayOfYear,
  d: (wall) => wall.getUTCDate(),
  F: (wall) => Math.ceil(wall.getUTCDate() / 7),
  u: (wall) => wall.getUTCDay() || 7,
  H: (wall) => wall.getUTCHours(),
  k: (wall) => wall.getUTCHours() || 24,
  K: (wall) => wall.getUTCHours() % 12,
  h: (wall) => wall.getUTCHours() % 12 || 12,
  m: (wall) => wall.getUTCMinutes(),
  s: (wall) => wall.getUTCSeconds(),
  S: (wall) => wall.getUTCMilliseconds(),
};

/** For a style or a pattern of Java's SimpleDateFormat. */
export function dateFormatter(pattern: string, locale: string, zone: TimeZone): DateFormatter {
  const iso = parseIsoStyle(pattern);
  if (iso) return isoFormatter(iso, zone);
  const styles = parseDateStyle(pattern);
  if (styles) return styleFormatter(styles, locale, zone);

  const pieces = parseDatePattern(pattern);
  const alone = pieces.filter((piece) => typeof piece !== "string").length === 1;
  const fields = pieces.map((piece): Field => {
    if (typeof piece === "string") return () => piece;
    const letter = alone && piece.letter === "M" ? "L" : piece.letter;
    return textField(letter, piece.count, locale, zone) ?? numberField(letter, piece.count, locale);
  });
  const wall = new Date(0);
  const needsDate = pieces.some((piece) => typeof piece !== "string" && !isTimeLetter(piece.letter));
  return (moment) => {
    if (needsDate && moment.type === "time") throw new Failure("a time of day has no date", "WRONG_TYPE");
    wall.setTime(zone.wallClock(moment));
    let text = "";
    for (const field of fields) text += field(wall, moment);
    return text;
  };
}

function textField(letter: string, count: number, locale: string, zone: TimeZone): Field | undefined {
  const width = count >= 4 ? "long" : "short";
  const named =
    (names: string[], indexOf: (wall: Date) => number): Field =>
    (wall) =>
      names[indexOf(wall)]!;
  switch (letter) {
    case "M":
    case "L":
      return count < 3 ? undefined : named(monthNames(locale, width, letter === "L"), (wall) => wall.getUTCMonth());
    case "E":
      return named(weekdayNames(locale, width), (wall) => wall.getUTCDay());
    case "a":
      return named(halfDayNames(locale), (wall) => Math.floor(wall.getUTCHours() / 12));
    case "G":
      return named([eraName(locale)], () => 0);
    case "z": {
      const format = dateFormat(locale, { timeZone: zone.name, timeZoneName: width });
      return (_, moment) => partOf(format, zone.instant(moment), "timeZoneName");
    }
    case "Z":
    case "X":
      return (_, moment) => spellOffset(zone.offsetAt(zone.instant(moment)), letter === "Z" ? 0 : count);
    default:
      return undefined;
  }
}

/** By the count of X: `+02`, `+0200`, `+02:00`, or `Z` for none. A count of 0 is `+0200` without the `Z`. */
function spellOffset(offsetMs: number, count: number): string {
  if (offsetMs === 0 && count > 0) return "Z";
  const [hours, minutes] = new Date(Math.abs(offsetMs)).toISOString().slice(11, 16).split(":");
  return `${offsetMs < 0 ? "-" : "+"}${hours}${count >= 3 ? ":" : ""}${count === 1 ? "" : minutes}`;
}

function numberField(letter: string, count: number, locale: string): Field {
  const read = NUMBERS[letter] ?? weekNumber(letter, locale);
  const localize = localDigits(numberSymbols(locale).zero);
  const shortYear = count === 2 && (letter === "y" || letter === "Y");
  return (wall) => localize(String(shortYear ? read(wall) % 100 : read(wall)).padStart(count, "0"));
}

function weekNumber(letter: string, locale: string): (wall: Date) => number {
  const { firstDay, minimalDays } = weekRules(locale);
  return (wall) => {
    // A week belongs to the year or month that holds this one of its days.
    const daysToDeciding = 7 - minimalDays - ((wall.getUTCDay() - firstDay + 7) % 7);
    if (letter === "W") return Math.floor((wall.getUTCDate() + daysToDeciding + 6) / 7);
    const deciding = new Date(wall.getTime() + daysToDeciding * DAY);
    return letter === "Y" ? deciding.getUTCFullYear() : Math.ceil(dayOfYear(deciding) / 7);
  };
}

function styleFormatter([dateStyle, timeStyle]: [DateStyle, DateStyle], locale: string, zone: TimeZone): DateFormatter {
  const formats: Partial<Record<Moment["type"], Intl.DateTimeFormat>> = {};
  const options = {
    date: { dateStyle },
    time: { timeStyle, timeZone: zone.name },
    datetime: { dateStyle, timeStyle, timeZone: zone.name },
  };
  return (moment) => {
    formats[moment.type] ??= dateFormat(locale, options[moment.type]);
    const format = formats[moment.type]!;
    const text = format.format(moment.type === "date" ? zone.wallClock(moment) : zone.instant(moment));
    // Releases of Node differ in the space before AM and PM.
    return text.replaceAll("\u202f", " ");
  };
}

const ISO_CLOCK_LENGTH = { h: 2, m: 5, s: 8, ms: 12, fraction: 12 };

/** A time without an offset counts as one in `local`. */
export function isoFormatter(
  { accuracy, showsOffset, isUtc }: IsoStyle,
  local: TimeZone,
  shown = local,
): DateFormatter {
  const zone = isUtc ? timeZoneNamed("UTC") : shown;
  return (given) => {
    const isShifted = zone !== local && !(given.floating && given.type === "date");
    const moment = isShifted ? new Moment(given.type, local.instant(given), false) : given;
    const [date = "", clock = ""] = new Date(zone.wallClock(moment)).toISOString().split("T");
    if (moment.type === "date") return date;
    const digits = clock.slice(0, ISO_CLOCK_LENGTH[accuracy]);
    const offset = showsOffset ? spellOffset(zone.offsetAt(zone.instant(moment)), 3) : "";
    const time = (accuracy === "fraction" ? digits.replace(/\.?0*$/, "") : digits) + offset;
    return moment.type === "time" ? time : `${date}T${time}`;
  };
}
