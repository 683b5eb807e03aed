import { codePoint } from "dingbat-to-unicode";

const SYMBOL_AREA = 0xf000;

/**
 * Returns the character that a code of Symbol, Wingdings (also 2 and 3) or Webdings shows.
 * Word writes the code as it is or as U+F0xx. Another family or an unused code gives undefined.
 */
export function symbolToUnicode(family: string, code: number): string | undefined {
  return codePoint(family, code >= SYMBOL_AREA ? code - SYMBOL_AREA : code)?.string;
}
