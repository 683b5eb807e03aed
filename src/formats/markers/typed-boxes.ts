import type { Span } from "../../language/marker-scanner.js";

const TRAILING_BOX = /[☐☑☒□] ?$/;
const LABEL_END = /[;；\t\n\ufffc☐☑☒□]|[$#@]\{|[<[]\/?#/;

/** Widens each `#{…}` in a text over the box that was typed before it, whose place it takes. */
export function withBoxes(spans: readonly Span[], text: string): Span[] {
  return spans.map((span, index) => {
    const from = spans[index - 1]?.end ?? 0;
    const at = span.type === "checkbox" ? text.slice(from, span.start).search(TRAILING_BOX) : -1;
    return at < 0 ? span : { ...span, start: from + at };
  });
}

/** The words behind a `#{…}`, up to the next box, marker or separator. */
export function labelBehind({ type, end }: Span, text: string): string | undefined {
  if (type !== "checkbox") return undefined;
  return text.slice(end).split(LABEL_END, 1)[0]!.replaceAll("\u00a0", " ").trim() || undefined;
}
