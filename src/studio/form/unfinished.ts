import type { FieldKind, Json } from "../api/types.js";

// No keyboard has its first character, so no typed text is taken for it.
const MARK = "\uFFFC unfinished:";
const FILE = /^(data:|[\w+/]{200})/;
/** In characters. Photos go first, and logos and signatures only if that is not enough. */
const LARGE_FILES = [1_000_000, 100_000, 1000];

const LOST_FILE = "This file was too large to outlast the reload. Choose it again, or remove it.";
const ADVICE: Partial<Record<FieldKind, string>> = {
  DATE: "Enter a day, a month and a year that exist together.",
  DATETIME: "Enter both the date and the time.",
  IMAGE: LOST_FILE,
  DOCUMENT: LOST_FILE,
};

/**
 * The value of a control that someone has begun to fill. The server refuses it, where an empty value would leave an
 * optional field out of the document without a word.
 */
export function unfinished(typed = ""): string {
  return MARK + typed;
}

/** What was typed for an unfinished value. Undefined for any other value. */
export function begunText(value: Json | undefined): string | undefined {
  return typeof value === "string" && value.startsWith(MARK) ? value.slice(MARK.length) : undefined;
}

/** What to do about an unfinished value. Undefined for any other value. */
export function adviceOnUnfinished(kind: FieldKind, value: Json | undefined): string | undefined {
  const typed = begunText(value);
  if (typed === undefined || !ADVICE[kind]) return undefined;
  return typed ? "Write the year with four digits." : ADVICE[kind];
}

/** The form with more and more of its files left as unfinished. */
export function* withoutLargeFiles(form: Json): Generator<Json> {
  for (const size of LARGE_FILES) {
    const isLarge = (value: unknown): boolean => typeof value === "string" && value.length > size && FILE.test(value);
    yield JSON.parse(JSON.stringify(form, (_key, value) => (isLarge(value) ? unfinished() : value)));
  }
}
