import { dateOfSerial, serialOf } from "../../../package/spreadsheet/dates.js";
import type { CellValue } from "../sheetml/read-rows.js";
import { toInteger, toNumber } from "./coerce.js";
import { ofValues, type Definitions, type OfValues } from "./definition.js";
import { UNKNOWN, type Caller } from "./operands.js";

function dateOf(value: CellValue, { is1904 }: Caller): Date {
  const date = dateOfSerial(toNumber(value), is1904);
  if (!date) throw UNKNOWN;
  return date;
}

function dayNumber(year: number, month: number, day: number, { is1904 }: Caller): number {
  // Counted from the month's first day, the days include Excel's 29 February 1900.
  const first = serialOf(Date.UTC(year, month, 1), is1904);
  if (first === undefined || !dateOfSerial(first + day - 1, is1904)) throw UNKNOWN;
  return first + day - 1;
}

function partOf(part: (date: Date) => number): OfValues {
  return ofValues(1, 1, ([value], caller) => part(dateOf(value, caller)));
}

function monthsLater(keepsDay: boolean): OfValues {
  return ofValues(2, 2, ([start, months], caller) => {
    const date = dateOf(start, caller);
    const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + toInteger(months)];
    const lastDay = dayNumber(year, month + 1, 0, caller);
    return keepsDay ? Math.min(lastDay, dayNumber(year, month, date.getUTCDate(), caller)) : lastDay;
  });
}

// TODAY and NOW are left out: their results would be stale by the time that someone reads them.
export const DATE_FUNCTIONS: Definitions = {
  DATE: ofValues(3, 3, (values, caller) => {
    const [year = 0, month = 0, day = 0] = values.map(toInteger);
    if (year < 1900) throw UNKNOWN;
    return dayNumber(year, month - 1, day, caller);
  }),
  YEAR: partOf((date) => date.getUTCFullYear()),
  MONTH: partOf((date) => date.getUTCMonth() + 1),
  DAY: partOf((date) => date.getUTCDate()),
  HOUR: partOf((date) => date.getUTCHours()),
  MINUTE: partOf((date) => date.getUTCMinutes()),
  WEEKDAY: ofValues(1, 2, (values, caller) => {
    const fromSunday = dateOf(values[0], caller).getUTCDay();
    const fromMonday = (fromSunday + 6) % 7;
    const day = [fromSunday + 1, fromMonday + 1, fromMonday][values.length > 1 ? toInteger(values[1]) - 1 : 0];
    if (day === undefined) throw UNKNOWN;
    return day;
  }),
  EDATE: monthsLater(true),
  EOMONTH: monthsLater(false),
  DAYS: ofValues(2, 2, ([end, start]) => toInteger(end) - toInteger(start)),
};
