import type { ShownLine } from "../../../formats/contract/format.js";

/** Scripts whose letters stand in a PDF in the order of the text, with spaces between words. Others count letter by letter. */
const WORD = /[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}0-9]+|[\p{L}\p{N}\p{Extended_Pictographic}]/gu;
const MOST_SEARCHES = 2000;

/** Without what a font or a layout changes: case, ligatures, accents and soft hyphens. ß has two capitals, SS and ẞ. */
export function wordsOf(text: string): string[] {
  return (
    text
      .normalize("NFKD")
      .replace(/[\p{M}\p{Cf}\u0640]/gu, "")
      .toLowerCase()
      .toUpperCase()
      .match(WORD) ?? []
  );
}

function tally(words: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

function occursOften(word: string, text: string, times: number): boolean {
  let at = -word.length;
  for (let found = 0; found < times; found++) {
    at = text.indexOf(word, at + word.length);
    if (at < 0) return false;
  }
  return true;
}

/** The lines with a word that the pages show less often than the file has it. Order does not matter, since layout changes it. */
export function missingLines(lines: readonly ShownLine[], printed: readonly string[]): ShownLine[] {
  const wordsByLine = lines.map(({ text }) => wordsOf(text));
  const seen = tally(printed);
  const short = [...tally(wordsByLine.flat())].filter(([word, count]) => (seen.get(word) ?? 0) < count);
  if (short.length === 0) return [];
  // A word may be broken over two lines, or touch its neighbour.
  const joined = printed.join("");
  const lacking = new Set(
    short.slice(0, MOST_SEARCHES).flatMap(([word, count]) => (occursOften(word, joined, count) ? [] : word)),
  );
  const suspects = [...lines.keys()].filter((index) => wordsByLine[index]!.some((word) => lacking.has(word)));
  const missing = new Set(
    suspects.slice(-MOST_SEARCHES).filter((index) => !joined.includes(wordsByLine[index]!.join(""))),
  );
  for (const index of missing) for (const word of wordsByLine[index]!) lacking.delete(word);
  // Of equal lines, the last is the likeliest to be lost.
  for (const index of suspects.toReversed()) {
    const explained = wordsByLine[index]!.filter((word) => lacking.delete(word));
    if (explained.length > 0) missing.add(index);
  }
  return lines.filter((_, index) => missing.has(index));
}
