/* eslint-disable no-control-regex */

// The whitespace of a value must be told from the template's indentation until the output is parsed. It travels as
// Unicode noncharacters, which XML allows and no text holds.
export const LINE_BREAK = "\ufdd0";
export const TAB = "\ufdd1";
export const OUTER_SPACE = "\ufdd2";
const STAND_INS = /[\ufdd0-\ufdd2]/g;

const ORIGINALS: Record<string, string> = { [LINE_BREAK]: "\n", [TAB]: "\t", [OUTER_SPACE]: " " };

export function restoreWhitespace(text: string): string {
  return text.replace(STAND_INS, (standIn) => ORIGINALS[standIn]!);
}

/** Marks, in the output, the start of the numbered stretch of the template. */
export function originMark(index: number): string {
  return `\x0e${index}\x0f`;
}

export const ORIGIN_MARKS = /\x0e([^\x0f]*)\x0f/g;
