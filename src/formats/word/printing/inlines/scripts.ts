// Which characters are drawn, and which of a run's fonts Word takes for each.
import type { RunFormat, Slot } from "../styles/run-format.js";

const inScripts = (names: string): string => names.replace(/(\w+) ?/g, "\\p{Script=$1}");

/** The others need more than shaping: another direction, or a dictionary to break their lines. */
const UNDRAWN = new RegExp(
  `[^${inScripts("Latin Greek Cyrillic Armenian Georgian Han Hiragana Katakana Hangul Bopomofo Braille Common Inherited")}\\p{Co}\\p{Cn}\\p{Cs}]`,
  "u",
);
const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc]/;
const SCRIPT_NAMES =
  "Thai Lao Khmer Myanmar Tibetan Devanagari Bengali Gurmukhi Gujarati Tamil Telugu Kannada Malayalam Sinhala Ethiopic";

const EAST_ASIAN = "\\u1100-\\u11ff\\u2e80-\\ud7af\\uf900-\\ufaff\\ufe30-\\ufe6f\\uff00-\\uffef\\u{20000}-\\u{3ffff}";
/** Those that are East Asian in a run that has the hint. */
const HINTED =
  "\\xa1\\xa4\\xa7\\xa8\\xaa\\xad\\xaf-\\xb4\\xb6-\\xba\\xbc-\\xbf\\xd7\\xf7\\u02b0-\\u04ff\\u2000-\\u27bf\\ue000-\\uf8ff";

const stretches = (eastAsian: string): RegExp => new RegExp(`([ -~]+)|([${eastAsian}]+)|[^ -~${eastAsian}]+`, "gu");
const STRETCHES = stretches(EAST_ASIAN);
const HINTED_STRETCHES = stretches(EAST_ASIAN + HINTED);

/** The script in a text that is not drawn, in an author's words. */
export function undrawnScript(text: string): string | undefined {
  if (RIGHT_TO_LEFT.test(text)) return "right-to-left text";
  const character = UNDRAWN.exec(text)?.[0];
  if (!character) return undefined;
  const name = SCRIPT_NAMES.split(" ").find((script) => new RegExp(inScripts(script), "u").test(character));
  return name ? `${name} text` : "text in a rare script";
}

export function bySlot(text: string, { isComplex, prefersEastAsian }: RunFormat): [string, Slot][] {
  if (isComplex) return [[text, "cs"]];
  return Array.from(text.matchAll(prefersEastAsian ? HINTED_STRETCHES : STRETCHES), ([stretch, ascii, eastAsian]) => [
    stretch,
    ascii ? "ascii" : eastAsian ? "eastAsia" : "hAnsi",
  ]);
}
