import { colorsNamed } from "culori/fn";
import { didYouMean } from "../../errors/did-you-mean.js";
import { quote } from "../../fields/quote.js";

const NAMED = new Map(Object.entries(colorsNamed));

/** Six hexadecimal digits for a CSS name or a hex colour, and undefined for any other text. */
export function readColour(text: string): string | undefined {
  // Three digits need their "#", or "bad" would be a colour.
  const [, long, short] = /^(?:#?([\da-f]{6})|#([\da-f]{3}))$/i.exec(text) ?? [];
  const named = NAMED.get(text.toLowerCase())?.toString(16).padStart(6, "0");
  return (long ?? short?.replace(/./g, "$&$&") ?? named)?.toUpperCase();
}

export function notAColour(text: string): string {
  const hint = didYouMean(text, NAMED.keys());
  return `${quote(text)} is not a colour. Give a CSS name such as "red", or a hex colour such as "#C00000".${hint}`;
}
