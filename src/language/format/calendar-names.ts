import { dateFormat } from "../../fields/parse-moment.js";
import { memoize } from "../../fields/render-options.js";

type Width = "short" | "long";

export function partOf(format: Intl.DateTimeFormat | Intl.NumberFormat, value: number, type: string): string {
  return format.formatToParts(value).find((part) => part.type === type)?.value ?? "";
}

const remembered = memoize((key): string[] => {
  const [locale, type, options, instants] = JSON.parse(key) as [string, string, object, number[]];
  const format = dateFormat(locale, options);
  return instants.map((instant) => (type ? partOf(format, instant, type) : format.format(instant)));
});

function namesOf(locale: string, type: string, options: Intl.DateTimeFormatOptions, instants: number[]): string[] {
  return remembered(JSON.stringify([locale, type, options, instants]));
}

/** Many languages decline a month's name in a date, but not when it stands `alone`. */
export function monthNames(locale: string, month: Width, alone: boolean): string[] {
  const months = Array.from({ length: 12 }, (_, index) => Date.UTC(2001, index, 15));
  const declined = alone ? [] : namesOf(locale, "month", { month, day: "numeric" }, months);
  // Chinese and Japanese dates have a number where the name would be.
  return /\p{L}/u.test(declined[0] ?? "") ? declined : namesOf(locale, "", { month }, months);
}

/** From Sunday. */
export function weekdayNames(locale: string, weekday: Width): string[] {
  const days = Array.from({ length: 7 }, (_, index) => Date.UTC(2001, 0, 7 + index));
  return namesOf(locale, "weekday", { weekday, day: "numeric", month: "long" }, days);
}

export function halfDayNames(locale: string): string[] {
  const times = [9, 15].map((hour) => Date.UTC(2001, 0, 1, hour));
  return namesOf(locale, "dayPeriod", { hour: "numeric", hourCycle: "h12" }, times);
}

export function eraName(locale: string): string {
  return namesOf(locale, "era", { era: "short", year: "numeric" }, [0])[0]!;
}

/** `firstDay` is 1 for Monday. The first week of a year has at least `minimalDays` of that year. */
export function weekRules(locale: string): { firstDay: number; minimalDays: number } {
  type Rules = { firstDay: number; minimalDays?: number };
  const known = new Intl.Locale(locale) as { weekInfo?: Rules; getWeekInfo?(): Rules };
  const { firstDay = 1, minimalDays = firstDay === 1 ? 4 : 1 } = known.getWeekInfo?.() ?? known.weekInfo ?? {};
  return { firstDay, minimalDays };
}
