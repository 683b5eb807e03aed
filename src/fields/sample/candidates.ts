import { escapeText } from "../../package/xml/escape.js";
import type { Field, Json } from "../field.js";
import { EMAILS, guessDates, guessDateTimes, guessFractions, guessNumbers, guessTexts, URLS } from "./guesses.js";
import { patternSamples } from "./pattern-samples.js";
import { sampleDocument } from "./sample-document.js";
import { SAMPLE_PICTURE } from "./sample-picture.js";

const FILLER = " and further sample text";

/** Values for a plain field, the best-looking first. `turn` is its item's place in a list, if it has one. */
export function* candidates(field: Field, turn: number | undefined): Generator<Json> {
  const { path, min, max } = field;
  const pick = <Item>(items: readonly Item[]): Item => items[(turn ?? 0) % items.length]!;
  const labels = field.options.map(({ label }) => label);
  switch (field.kind) {
    case "BOOLEAN":
      return yield true;
    case "NUMBER":
      yield pick(guessNumbers(path));
      if (max !== undefined && max <= 1) yield pick(guessFractions(path));
      if (min !== undefined && max !== undefined) yield Math.round(min / 2 + max / 2);
      return yield* [min ?? max ?? 0, String(min ?? max)];
    case "DATE":
      return yield pick(guessDates(path));
    case "DATETIME":
      return yield pick(guessDateTimes(path));
    case "CHOICE":
      return yield pick(labels);
    case "CHOICES": {
      const hinted = labels.filter((label) => [field.sample].flat().includes(label));
      const ranked = new Set([...hinted, ...labels.filter((_, index) => index % 2 === 0), ...labels]);
      return yield [...ranked].slice(0, clamp(Math.ceil(labels.length / 2), field));
    }
    case "IMAGE":
      return yield SAMPLE_PICTURE;
    case "DOCUMENT":
      return yield sampleDocument(field.label);
    case "LOCALIZED_TEXT":
      for (const text of texts(field, turn, pick)) yield { en: text };
      return;
    case "RICH_TEXT":
      // Inline tags are the one markup that HTML and Markdown share.
      yield `${escapeText(field.label)} with <b>bold</b> and <i>italic</i> text.`;
      return yield* texts(field, turn, pick);
    default:
      return yield* texts(field, turn, pick);
  }
}

export function clamp(size: number, { min = 0, max = Infinity }: Field): number {
  return Math.min(Math.max(size, min), max);
}

function* texts(field: Field, turn: number | undefined, pick: (items: string[]) => string): Generator<string> {
  const plain = turn === undefined ? field.label : `${field.label} ${turn + 1}`;
  const guessed = pick(field.format ? { EMAIL: EMAILS, URL: URLS }[field.format] : (guessTexts(field.path) ?? [plain]));
  const length = clamp(guessed.length, field);
  yield guessed;
  if (field.format === "EMAIL") yield (length > 12 ? "@example.com" : "@x.io").padStart(length, "a");
  if (field.format === "URL") yield (length > 20 ? "https://example.com/" : "http://x").padEnd(length, "x");
  yield guessed.padEnd(length, FILLER).slice(0, length);
  for (const text of field.pattern === undefined ? [] : patternSamples(field.pattern, turn ?? 0, length)) {
    yield text;
    // A pattern that is anchored at one end leaves the other open.
    const padded = Math.max(text.length + 1, length);
    yield* [text.padEnd(padded, "1"), text.padStart(padded, "a")];
  }
  yield "x".repeat(length);
}
