import type { Refusal } from "../../errors/docgate-error.js";
import type { Field } from "../field.js";
import { parseMoment, parseOffset, startOfDay, type ParsedMoment } from "../parse-moment.js";
import { quote } from "../quote.js";
import { checkTimeZone, memoize } from "../render-options.js";
import { Moment } from "../value.js";
import { isBlank, type Reader, type Reading } from "./reading.js";

const offsetFormat = memoize(
  (name) => new Intl.DateTimeFormat("en-US", { timeZone: checkTimeZone(name), timeZoneName: "longOffset" }),
);

/** The Thai calendar's names for 1900 to 2099. */
const BUDDHIST_YEARS = { from: Date.UTC(2443, 0), until: Date.UTC(2643, 0) };

export function momentReader({ kind }: Field): Reader {
  const what = kind === "DATE" ? 'a date such as "2026-03-31"' : 'a date and time such as "2026-03-31T14:30:00Z"';
  return (given, reading) => {
    if (isBlank(given)) return undefined;
    const isEpoch = reading.style.asFreeMarker && Number.isInteger(given);
    const parsed = parse(isEpoch ? new Date(given as number) : given, reading.locale);
    if (parsed === undefined) return reading.expected(what, given);
    if ("code" in parsed) return reading.refuse(parsed.code, parsed.message);
    const { moment } = parsed;
    if (moment.epochMs >= BUDDHIST_YEARS.from && moment.epochMs < BUDDHIST_YEARS.until) {
      const message = `${quote(String(given))} is read as a Gregorian date, five centuries from now. For a year of the Thai calendar, subtract 543.`;
      reading.warn("OTHER_CALENDAR", message);
    }
    if (kind === "DATETIME") return moment.type === "date" ? new Moment("datetime", moment.epochMs, true) : moment;
    if (moment.type === "time") return reading.expected(what, given);
    return moment.type === "date" ? moment : dayOf(parsed, reading);
  };
}

function parse(given: unknown, locale: string | undefined): ParsedMoment | Refusal | undefined {
  if (typeof given === "string") return parseMoment(given, locale);
  if (!(given instanceof Date) || Number.isNaN(given.getTime())) return undefined;
  return { moment: new Moment("datetime", given.getTime(), false), offsetMs: 0 };
}

/** An instant falls on its day in the caller's time zone, else on the day that it was written with. */
function dayOf({ moment, offsetMs }: ParsedMoment, { timeZone }: Reading): Moment {
  const zoned = !moment.floating && timeZone !== undefined;
  const offset = zoned ? parseOffset(offsetFormat(timeZone).format(moment.epochMs)) : offsetMs;
  return new Moment("date", startOfDay(moment.epochMs + offset), true);
}
