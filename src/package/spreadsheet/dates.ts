const DAY = 86_400_000;
/** The day numbers of 1 January 1970. */
const EPOCH_1900 = 25_569;
const EPOCH_1904 = 24_107;
/** Excel counts a 29 February 1900 as day 60. */
const FIRST_OF_MARCH_1900 = 61;
const YEAR_10000 = Date.UTC(10_000, 0, 1);

/** The day number of a wall-clock reading, or undefined outside the days that a workbook has. */
export function serialOf(wallClock: number, is1904: boolean): number | undefined {
  if (!(wallClock < YEAR_10000)) return undefined;
  const days = (wallClock + (is1904 ? EPOCH_1904 : EPOCH_1900) * DAY) / DAY;
  if (is1904) return days >= 0 ? days : undefined;
  if (days >= FIRST_OF_MARCH_1900) return days;
  return days >= 2 ? days - 1 : undefined;
}

/** Undefined too for the first days of 1900, on which Excel and the calendar disagree. */
export function dateOfSerial(serial: number, is1904: boolean): Date | undefined {
  if (serial < (is1904 ? 0 : FIRST_OF_MARCH_1900)) return undefined;
  const wallClock = Math.round(((serial - (is1904 ? EPOCH_1904 : EPOCH_1900)) * DAY) / 1000) * 1000;
  return wallClock < YEAR_10000 ? new Date(wallClock) : undefined;
}

/** The same day's number in a workbook that counts from 1900. */
export function serialFrom1900(serial: number, is1904: boolean): number {
  return is1904 ? serial + (EPOCH_1900 - EPOCH_1904) : serial;
}

export function fractionOfDay(wallClock: number): number {
  return (((wallClock % DAY) + DAY) % DAY) / DAY;
}
