import { Failure } from "../run/failure.js";
import { isIsoStyle } from "./iso-style.js";
import { unquote } from "./parse-number-pattern.js";

/** Fixed text, or a run of one letter of Java's SimpleDateFormat. */
export type DatePiece = string | { letter: string; count: number };

const LETTERS = "GyYMLwWDdFEuaHkKhmsSzZX";
const TIME_LETTERS = "aHkKhmsSzZX";
const STYLE = /^(short|medium|long|full)(?:_(short|medium|long|full))?$/;

export type DateStyle = "short" | "medium" | "long" | "full";

export function parseDatePattern(pattern: string): DatePiece[] {
  return [...pattern.matchAll(/'(?:[^']|'')*'|([A-Za-z])\1*|'|[^A-Za-z']+/g)].map(([piece, letter]) => {
    if (piece === "'") throw new Failure(`"${pattern}" is not a date pattern: a quote is never closed`);
    if (!letter) return piece.startsWith("'") ? unquote(piece) : piece;
    if (LETTERS.includes(letter)) return { letter, count: piece.length };
    throw new Failure(`"${pattern}" is not a date pattern: ${letter} means nothing; put text in single quotes`);
  });
}

/** The styles of the date and of the time that `short` or `long_short` names. */
export function parseDateStyle(pattern: string): [DateStyle, DateStyle] | undefined {
  const [, date, time = date] = STYLE.exec(pattern) ?? [];
  return date ? [date as DateStyle, time as DateStyle] : undefined;
}

export const isTimeLetter = (letter: string): boolean => TIME_LETTERS.includes(letter);

export function showsTime(pattern: string): boolean {
  if (isIsoStyle(pattern)) return /[_ ]/.test(pattern);
  if (parseDateStyle(pattern)) return pattern.includes("_");
  return parseDatePattern(pattern).some((piece) => typeof piece !== "string" && isTimeLetter(piece.letter));
}
