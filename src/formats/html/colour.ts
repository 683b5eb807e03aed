import { createRequire } from "node:module";
import type * as Culori from "culori";
import { wordsOf } from "./css.js";

// Loaded at the first colour, so that other templates do not wait for it.
const load = createRequire(import.meta.url);
let culori: typeof Culori | undefined;

const LONGEST_COLOUR = 100;
// Old attributes leave out the # of six digits. Shorter ones would be numbers and words.
const SHORT_BARE_DIGITS = /^[\da-f]{3,4}$/;

/** The first colour in a CSS value as six hexadecimal digits. Undefined for `transparent`, `inherit` and the like. */
export function parseColour(written: string | undefined): string | undefined {
  if (!written) return undefined;
  const colour = wordsOf(written.toLowerCase()).map(channelsOf).find(Boolean);
  if (!colour) return undefined;
  const { r, g, b, alpha = 1 } = colour;
  if (alpha <= 0) return undefined;
  // Word has no translucent colours, so they are mixed with the white of the page.
  const onWhite = (channel = 0): number => Math.round(Math.fround(255 * (1 - clamp(alpha) * (1 - clamp(channel)))));
  return Buffer.from([r, g, b].map(onWhite)).toString("hex").toUpperCase();
}

export function isTransparent(word: string): boolean {
  return channelsOf(word)?.alpha === 0;
}

function channelsOf(word: string): Culori.Rgb | undefined {
  if (word.length > LONGEST_COLOUR || SHORT_BARE_DIGITS.test(word)) return undefined;
  culori ??= load("culori") as typeof Culori;
  try {
    return culori.rgb(word);
  } catch {
    // The parser throws on some unfinished functions, which a browser ignores.
    return undefined;
  }
}

const clamp = (share: number): number => Math.min(1, Math.max(0, share));
