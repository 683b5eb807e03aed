import type { Value } from "../../fields/value.js";
import { plain } from "../literal-markup.js";
import { Exact } from "../run/arithmetic.js";
import { asInteger } from "../run/coerce.js";
import { Failure } from "../run/failure.js";
import type { Implementation, Run } from "../run/run.js";
import { matches, replace, split } from "./search.js";

/** The languages with rules of their own for the letter i. */
const OWN_CASE_RULES = /^(?:tr|az|lt)\b/;

const textOf = (run: Run, value: Value): string => run.scan(run.formats.text(value));

const onText =
  (apply: (text: string, run: Run) => Value): Implementation =>
  (run, target) =>
    apply(textOf(run, target), run);

/** `seen` and `other` are what a search sees; `text` and `given` are what may be printed. */
const onTexts =
  (apply: (seen: string, other: string, text: string, given: string) => Value): Implementation =>
  (run, target, argument) => {
    const [text, given] = [textOf(run, target), textOf(run, argument)];
    return apply(plain(text), plain(given), text, given);
  };

const indexOf =
  (method: "indexOf" | "lastIndexOf"): Implementation =>
  (run, target, sought, from) => {
    const start = from === undefined ? undefined : asInteger(from);
    if (method === "lastIndexOf" && start !== undefined && start < 0) return new Exact(-1);
    return new Exact(plain(textOf(run, target))[method](plain(textOf(run, sought)), start));
  };

const keepBefore = (method: "indexOf" | "lastIndexOf"): Implementation =>
  onTexts((seen, other, text) => (seen.includes(other) ? text.slice(0, seen[method](other)) : text));

const keepAfter = (method: "indexOf" | "lastIndexOf"): Implementation =>
  onTexts((seen, other, text) => (seen.includes(other) ? text.slice(seen[method](other) + other.length) : ""));

const pad =
  (side: "left" | "right"): Implementation =>
  (run, target, size, filling = " ") => {
    const [text, width, filler] = [textOf(run, target), asInteger(size), textOf(run, filling)];
    if (!filler) throw new Failure("the padding is empty");
    run.expectLength(width);
    if (side === "left") return text.padStart(width, filler);
    // The filler is laid from the start of the text, so that it lines up from row to row.
    const phase = text.length % filler.length;
    return text.padEnd(width, filler.slice(phase) + filler.slice(0, phase));
  };

/** One character for one, as Java's Character.toUpperCase: ß stays. */
const upperLetter = (letter: string): string =>
  letter.toUpperCase().length === letter.length ? letter.toUpperCase() : letter;

/** Java trims the space and the control characters, but not the no-break space. */
function trim(text: string): string {
  const seen = plain(text);
  let [start, end] = [0, text.length];
  while (start < end && seen.charCodeAt(start) <= 32) start++;
  while (end > start && seen.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

export function checkBounds(start: number, end: number, length: number, unit: string): void {
  if (start >= 0 && start <= end && end <= length) return;
  const asked = `${start} to ${end - 1}`;
  throw new Failure(`there are ${length} ${unit}, counted from 0, but it asks for ${asked}`, "OUT_OF_RANGE");
}

// The round trip through UTF-8 replaces half a surrogate pair, which a slice may have left.
const encodeUrl = (text: string): string => encodeURIComponent(Buffer.from(plain(text)).toString());

// Every value is escaped once anyway. All that is left to do is to make the author's XML count as text.
const asEscaped = onText(plain);

export const TEXT_BUILTINS: Record<string, Implementation> = {
  upper_case: onText((text, { formats: { locale } }) =>
    OWN_CASE_RULES.test(locale) ? text.toLocaleUpperCase(locale) : text.toUpperCase(),
  ),
  lower_case: onText((text, { formats: { locale } }) =>
    OWN_CASE_RULES.test(locale) ? text.toLocaleLowerCase(locale) : text.toLowerCase(),
  ),
  cap_first: onText((text) => text.replace(/\S/u, upperLetter)),
  uncap_first: onText((text) => text.replace(/\S/u, (letter) => [...letter.toLowerCase()][0]!)),
  capitalize: onText((text) =>
    text.replace(/([^ \t\r\n])([^ \t\r\n]*)/gu, (_, first, rest) => first.toUpperCase() + rest.toLowerCase()),
  ),
  trim: onText(trim),
  html: asEscaped,
  xml: asEscaped,
  xhtml: asEscaped,
  no_esc: onText((text) => text),
  url: onText(encodeUrl),
  url_path: onText((text) => encodeUrl(text).replaceAll("%2F", "/")),
  matches: (run, target, pattern, flags = "") => matches(textOf(run, target), textOf(run, pattern), textOf(run, flags)),
  length: onText((text) => new Exact(text.length)),
  contains: onTexts((seen, other) => seen.includes(other)),
  starts_with: onTexts((seen, other) => seen.startsWith(other)),
  ends_with: onTexts((seen, other) => seen.endsWith(other)),
  ensure_starts_with: onTexts((seen, other, text, given) => (seen.startsWith(other) ? text : given + text)),
  ensure_ends_with: onTexts((seen, other, text, given) => (seen.endsWith(other) ? text : text + given)),
  remove_beginning: onTexts((seen, other, text) => (seen.startsWith(other) ? text.slice(other.length) : text)),
  remove_ending: onTexts((seen, other, text) => (other && seen.endsWith(other) ? text.slice(0, -other.length) : text)),
  keep_before: keepBefore("indexOf"),
  keep_before_last: keepBefore("lastIndexOf"),
  keep_after: keepAfter("indexOf"),
  keep_after_last: keepAfter("lastIndexOf"),
  index_of: indexOf("indexOf"),
  last_index_of: indexOf("lastIndexOf"),
  left_pad: pad("left"),
  right_pad: pad("right"),
  replace: (run, target, sought, replacement, flags = "") =>
    replace(run, textOf(run, target), textOf(run, sought), textOf(run, replacement), textOf(run, flags)),
  split: (run, target, separator, flags = "") =>
    split(run, textOf(run, target), textOf(run, separator), textOf(run, flags)),
  substring: (run, target, from, to) => {
    const text = textOf(run, target);
    const [start, end] = [asInteger(from), to === undefined ? text.length : asInteger(to)];
    checkBounds(start, end, text.length, "characters");
    return text.slice(start, end);
  },
};
