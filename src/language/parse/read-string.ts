import { MarkerError } from "../fault.js";

const DOUBLE_QUOTES = '"“”„‟«»＂';
const SINGLE_QUOTES = "'‘’‚‛‹›";
const AFTER_STRING = /\s*(?:$|[)\]},?!+=<>&|[/:;])|\s+(?:as\b|[\p{L}_]+\s*=|["“”„«'‘’‚])/uy;
/** How far past the first quote a better closing one is sought. */
const FARTHEST_CLOSE = 2000;
const LETTER = /\p{L}/u;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", f: "\f", b: "\b", l: "<", g: ">", a: "&" };

export function isQuote(character: string | undefined, typed: boolean): boolean {
  if (character === undefined) return false;
  return typed ? (DOUBLE_QUOTES + SINGLE_QUOTES).includes(character) : character === '"' || character === "'";
}

/** Reads the string whose opening quote is at `start`. Its escapes stay as typed. */
export function readString(text: string, start: number, typed: boolean, raw: boolean): { body: string; end: number } {
  const close = typed ? typedClose(text, start, raw) : findQuote(text, start, text[start]!, raw);
  if (close < 0) throw new MarkerError("a quote is never closed");
  const body = text.slice(start + 1, close);
  // French Word pads guillemets with no-break spaces.
  return { body: text[start] === "«" ? body.replace(/^[\u00a0\u202f]|[\u00a0\u202f]$/g, "") : body, end: close + 1 };
}

export function unescapeString(body: string): string {
  return body.replace(/\\(?:x([\da-fA-F]{1,4})|(.?))/gsu, (escape, code: string | undefined, character: string) => {
    if (code) return String.fromCharCode(parseInt(code, 16));
    if (character && `\\{=${DOUBLE_QUOTES}${SINGLE_QUOTES}`.includes(character)) return character;
    const meaning = ESCAPES[character];
    if (!meaning) throw new MarkerError(`${escape} is not an escape; write \\\\ for a backslash`);
    return meaning;
  });
}

function findQuote(text: string, after: number, quotes: string, raw: boolean): number {
  for (let at = after + 1; at < text.length; at++) {
    if (quotes.includes(text[at]!)) return at;
    if (text[at] === "\\" && !raw) at++;
  }
  return -1;
}

// Word picks each quote by the character before it and by the language, so any quote of the family may close.
function typedClose(text: string, start: number, raw: boolean): number {
  const opening = text[start]!;
  const family = DOUBLE_QUOTES.includes(opening) ? DOUBLE_QUOTES : SINGLE_QUOTES;
  const straight = opening === family[0];
  let inner = 0;
  let likely = -1;
  const first = findQuote(text, start, family, raw);
  for (let at = first; at >= 0 && at - first < FARTHEST_CLOSE; at = findQuote(text, at, family, raw)) {
    if (straight && text[at] === opening) return inner % 2 === 0 || likely < 0 ? at : likely;
    const isApostrophe = LETTER.test(text[at - 1]!) && LETTER.test(text[at + 1] ?? "");
    if (!isApostrophe) inner++;
    AFTER_STRING.lastIndex = at + 1;
    if (likely < 0 && AFTER_STRING.test(text)) likely = at;
    if (likely >= 0 && (!straight || inner % 2 === 1)) return likely;
  }
  return likely < 0 ? first : likely;
}
