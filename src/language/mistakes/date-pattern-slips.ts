import { parseDatePattern, parseDateStyle, type DatePiece } from "../format/date-pattern.js";
import { isIsoStyle } from "../format/iso-style.js";

type Letters = Exclude<DatePiece, string>;

/** The pattern that its author most likely meant, where Java's letters mean something else than Word's or Excel's. */
export function meantDatePattern(pattern: string): { meant: string; reasons: string[] } | undefined {
  if (parseDateStyle(pattern) || isIsoStyle(pattern)) return undefined;
  const runs = parseDatePattern(pattern).filter((piece) => typeof piece !== "string");
  const reasons = new Set<string>();
  let at = 0;
  const meant = pattern.replace(/'(?:[^']|'')*'|([A-Za-z])\1*/g, (typed, letter?: string) => {
    const slip = letter && slipAt(runs, at++);
    if (!slip) return typed;
    reasons.add(`${typed} is ${slip.means}`);
    return slip.letter.repeat(slip.count ?? typed.length);
  });
  return reasons.size > 0 ? { meant, reasons: [...reasons] } : undefined;
}

function slipAt(
  runs: readonly Letters[],
  index: number,
): { letter: string; count?: number; means: string } | undefined {
  const { letter, count } = runs[index]!;
  const has = (letters: string): boolean => runs.some((run) => letters.includes(run.letter));
  const isAmong = (letters: string, at: number): boolean => letters.includes(runs[at]?.letter ?? "?");
  const followsHour = isAmong("HhKk", index - 1);
  if (letter === "Y" && !has("w"))
    return { letter: "y", means: "the year of the week, which is wrong around New Year" };
  if (letter === "u" && count > 1) return { letter: "y", means: "the weekday's number" };
  if (letter === "D" && count <= 2 && has("Mm")) return { letter: "d", means: "the day of the year" };
  if (letter === "d" && count >= 3) return { letter: "E", means: "the day's number with zeros in front" };
  if (letter === "M" && count <= 2 && followsHour) return { letter: "m", means: "the month" };
  if (letter === "m" && !followsHour && !isAmong("sS", index + 1) && has("dDyY"))
    return { letter: "M", means: "the minute" };
  if (letter === "S" && count === 2 && isAmong("mM", index - 1)) return { letter: "s", means: "the millisecond" };
  if (letter === "S" && count !== 3 && isAmong("s", index - 1))
    return { letter: "S", count: 3, means: "the count of milliseconds, and no decimal fraction" };
  if (letter === "h" && !has("a")) return { letter: "H", means: "the hour from 1 to 12, without AM or PM" };
  return undefined;
}

/** The letters that reading a text understands. The weekday follows from the date. */
const READ_LETTERS = "yYMLdEuaHkKhmsSzZX";

/** A letter that `text?date(pattern)` passes over. */
export function unreadDateLetter(pattern: string): string | undefined {
  if (parseDateStyle(pattern) || isIsoStyle(pattern)) return undefined;
  const runs = parseDatePattern(pattern).filter((piece) => typeof piece !== "string");
  return runs.find(({ letter }) => !READ_LETTERS.includes(letter))?.letter;
}
