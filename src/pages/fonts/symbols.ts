import { codePoint } from "dingbat-to-unicode";

const SYMBOL_AREA = 0xf000;
/** The common characters in place of rare ones that look the same, so that a reader can search for them. */
const COMMON: Record<string, string> = { "⚫": "●", "🞎": "☐", "🗹": "☑", "🗷": "☒" };

/**
 * Returns the character that a code of Symbol, Wingdings (also 2 and 3) or Webdings shows.
 * Word writes the code as it is or as U+F0xx. Another family or an unused code gives undefined.
 */
export function symbolToUnicode(family: string, code: number): string | undefined {
  const sign = codePoint(family, code >= SYMBOL_AREA ? code - SYMBOL_AREA : code)?.string;
  return sign && (COMMON[sign] ?? sign);
}
