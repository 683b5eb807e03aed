import { FTL_ORIGIN, FTL_WHITESPACE } from "../../../program/marks.js";

const { lineBreak, tab, outerSpace } = FTL_WHITESPACE;
const STAND_INS = new RegExp(`[${lineBreak}${tab}${outerSpace}]`, "g");

const ORIGINALS: Record<string, string> = { [lineBreak]: "\n", [tab]: "\t", [outerSpace]: " " };

export function restoreWhitespace(text: string): string {
  return text.replace(STAND_INS, (standIn) => ORIGINALS[standIn]!);
}

/** Marks, in the output, the start of the numbered stretch of the template. */
export function originMark(index: number): string {
  return FTL_ORIGIN.join(String(index));
}

export const ORIGIN_MARKS = new RegExp(FTL_ORIGIN.join("([^]*?)"), "g");
