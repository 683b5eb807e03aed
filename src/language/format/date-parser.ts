import { parseMoment, parseOffset } from "../../fields/parse-moment.js";
import { Moment } from "../../fields/value.js";
import { halfDayNames, monthNames, weekdayNames } from "./calendar-names.js";
import { parseDatePattern, parseDateStyle, type DatePiece } from "./date-pattern.js";
import { isIsoStyle } from "./iso-style.js";

/** Returns undefined for a text that does not fit. */
export type DateParser = (text: string) => Moment | undefined;

const LONGEST_TEXT = 200;
const MOST_DIGITS = 4;
/** A year of two digits below this is in the 2000s. */
const CENTURY_PIVOT = 50;

/** For a pattern of Java's SimpleDateFormat. A style reads whatever a date field would. */
export function dateParser(pattern: string, locale: string): DateParser {
  if (isIsoStyle(pattern) || parseDateStyle(pattern)) {
    return (text) => {
      const parsed = parseMoment(text, locale);
      return parsed && "moment" in parsed ? parsed.moment : undefined;
    };
  }
  const pieces = parseDatePattern(pattern);
  const readers = pieces.map((piece, index) => pieceReader(piece, pieces[index + 1], locale));
  return (text) => {
    if (text.length > LONGEST_TEXT) return undefined;
    const fields = new Map<string, number>();
    let rest: string | undefined = text;
    for (const read of readers) if (rest !== undefined) rest = read(rest, fields);
    // As in Java, text after the pattern's end is ignored.
    return rest === undefined ? undefined : toMoment(fields);
  };
}

/** Takes its piece from the start of the text, and returns what is left. */
type PieceReader = (text: string, fields: Map<string, number>) => string | undefined;

function pieceReader(piece: DatePiece, next: DatePiece | undefined, locale: string): PieceReader {
  if (typeof piece === "string") return (text) => (text.startsWith(piece) ? text.slice(piece.length) : undefined);
  const { count } = piece;
  const letter = { L: "M", Y: "y", k: "H", K: "h", z: "X", Z: "X" }[piece.letter] ?? piece.letter;
  const widths = ["long", "short"] as const;
  const months = (): string[][] => widths.flatMap((width) => [true, false].map((a) => monthNames(locale, width, a)));
  const weekdays = (): string[][] => widths.map((width) => weekdayNames(locale, width));
  if (letter === "M" && count >= 3) return nameReader(letter, months());
  if (letter === "E") return nameReader(letter, weekdays());
  if (letter === "a") return nameReader(letter, [halfDayNames(locale)]);

  // Only its count says where a number ends when another follows at once, as in yyyyMMdd.
  const digits = new RegExp(`^ *\\d{1,${typeof next === "object" ? count : Math.max(count, MOST_DIGITS)}}`);
  const shape = letter === "X" ? /^(?:(?:GMT|UTC)?[+-]\d\d(?::?\d\d)?|GMT|UTC|Z)/ : digits;
  return (text, fields) => {
    const [found] = shape.exec(text) ?? [];
    if (found === undefined) return undefined;
    let value = letter === "X" ? parseOffset(found) : Number(found);
    if (letter === "y" && count <= 2 && found.trim().length === 2) value += value < CENTURY_PIVOT ? 2000 : 1900;
    fields.set(letter, value);
    return text.slice(found.length);
  };
}

function nameReader(letter: string, lists: string[][]): PieceReader {
  const names = lists.flatMap((list) => list.map((name, index) => ({ name: name.toLowerCase(), value: index + 1 })));
  names.sort((a, b) => b.name.length - a.name.length);
  return (text, fields) => {
    const found = names.find(({ name }) => text.toLowerCase().startsWith(name));
    if (found) fields.set(letter, found.value);
    return found && text.slice(found.name.length);
  };
}

function toMoment(fields: Map<string, number>): Moment | undefined {
  const { y = 1970, M = 1, d = 1, h = 0, a = 1, m = 0, s = 0, S = 0, X } = Object.fromEntries(fields);
  const hour = fields.get("H") ?? (h % 12) + (a - 1) * 12;
  const date = new Date(0);
  date.setUTCFullYear(y, M - 1, d);
  // Java would roll 31 February over into March, and so print a date that nobody meant.
  if (date.getUTCMonth() !== M - 1 || hour > 24 || h > 12 || m > 59 || s > 59 || S > 999) return undefined;
  return new Moment("datetime", date.setUTCHours(hour, m, s, S) - (X ?? 0), X === undefined);
}
