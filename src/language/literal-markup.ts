/* eslint-disable no-control-regex */
import { unmarkData } from "../fields/data-markup.js";

// In a hand-edited .ftl, the XML that an author writes in a string must come out raw, and data must not. So each of
// the author's XML characters travels as a control character, which validated data never holds. Lengths stay the same.
const CHARACTERS = "<>&\"'\n\t\r";
const MARK = /[\x01-\x08]/;
const ANY_MARK = /[\x01-\x08\x10\x11]/;
const MARKS = /[\x01-\x08]/g;
const MARKS_AND_DATA = /([\x01-\x08])|[^\x01-\x08]+/g;
const TAG_START = /<[\p{L}_/!?]/u;
const QUOTES_AND_ENTITIES = /[>"']|&(?=(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/g;

const mark = (character: string): string => String.fromCharCode(CHARACTERS.indexOf(character) + 1);
const unmark = (character: string): string => CHARACTERS[character.charCodeAt(0) - 1]!;

/** Marks the XML in a string literal. A `<` or `&` that starts no tag or entity stays text. */
export function markLiteral(text: string): string {
  const marked = text.replace(QUOTES_AND_ENTITIES, mark);
  return TAG_START.test(text) ? marked.replace(/[<\n\t\r]/g, mark) : marked;
}

/** Marks rendered output, all of which is XML already. */
export function markOutput(output: string): string {
  return output.replace(/[<>&"'\n\t\r]/g, mark);
}

/** The text as comparisons and searches see it. */
export function plain(text: string): string {
  return ANY_MARK.test(text) ? unmarkData(text.replace(MARKS, unmark)) : text;
}

/** Escapes the data in a printed text and restores the author's XML. */
export function writeMarked(text: string, escape: (data: string) => string): string {
  if (!MARK.test(text)) return escape(text);
  return text.replace(MARKS_AND_DATA, (piece, marked?: string) => (marked ? unmark(marked) : escape(piece)));
}
