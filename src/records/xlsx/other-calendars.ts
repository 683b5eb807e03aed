import { dateFormat, DAY } from "../../fields/parse-moment.js";
import { memoize } from "../../fields/render-options.js";

/** `[$-411]`, `[$-1070000]` or `[$-th-TH,107]`: a language, and perhaps a byte each for numerals and a calendar. */
const LOCALE_CODE = /\[\$[^\]-]*-(?:([\dA-F]{1,8})|([\w-]+)(?:,([\dA-F]{1,4}))?)\]/i;
const PIECE = /"[^"]*"|\\.|\[[^\]]*\]|general|g+|e+(?![-+])|r+|y+/gi;
const LANGUAGES: Record<number, string | undefined> = { 0x411: "ja", 0x404: "zh-tw", 0x41e: "th" };
const BY_LANGUAGE: Record<string, string | undefined> = { ja: "japanese", "zh-tw": "roc", th: "buddhist" };
const BY_NUMBER: Record<number, string | undefined> = { 3: "japanese", 4: "roc", 7: "buddhist" };
/** The kinds of Gregorian calendar, and the Hijri one, which numfmt knows. */
const NEEDING_NOTHING = [0, 1, 2, 6, 9, 10, 11, 12];
const DAY_OF_1970 = 25_569;

interface FormatLocale {
  language: string;
  calendar: number;
  numerals: number;
}

const localeOf = memoize((pattern): FormatLocale => {
  const [, code = "0", tag, extras] = LOCALE_CODE.exec(pattern) ?? [];
  const number = Number.parseInt(code, 16);
  const systems = extras ? Number.parseInt(extras, 16) : number >>> 16;
  const language = /^(ja|zh-tw|th)\b/.exec(tag?.toLowerCase() ?? "")?.[0] ?? LANGUAGES[number & 0xffff] ?? "";
  // The highest bit of each says only how dates may be typed.
  return { language, calendar: systems & 0x7f, numerals: (systems >> 8) & 0x7f };
});

const formatOf = memoize((key): Intl.DateTimeFormat => {
  const [locale, calendar, era] = key.split(" ") as [string, string, "long" | "narrow"];
  return dateFormat(locale, { calendar, era, year: "numeric" });
});

/** Writes the era and year of a Japanese, Taiwanese or Thai date into its format, since numfmt knows none of them. */
export function withYearOfCalendar(pattern: string, serial: number): string {
  const { language, calendar: number } = localeOf(pattern);
  const hasEra = pattern.match(PIECE)?.some((piece) => /^g+$/i.test(piece));
  const calendar = BY_NUMBER[number] ?? BY_LANGUAGE[language] ?? (hasEra ? "japanese" : undefined);
  if (!calendar || !(Math.abs(serial) < 1e7)) return pattern;
  const part = (locale: string, width: string, type: string): string => {
    const parts = formatOf(`${locale} ${calendar} ${width}`).formatToParts((Math.floor(serial) - DAY_OF_1970) * DAY);
    return parts.find((each) => each.type === type)!.value;
  };
  const era = (length: number): string => {
    if (calendar === "roc") return length > 2 ? "中華民國" : "民國";
    if (calendar === "buddhist") return "พ.ศ.";
    return length === 1
      ? part("en", "narrow", "era")
      : part("ja", "long", "era").slice(0, length === 2 ? 1 : undefined);
  };
  const year = part("en", "narrow", "year");
  const spell = (piece: string): string | undefined => {
    if (/^g+$/.test(piece)) return era(piece.length);
    if (/^r+$/.test(piece)) return (piece.length > 1 ? era(3) : "") + year.padStart(2, "0");
    if (!/^e+$/.test(piece) && !(/^y+$/.test(piece) && BY_NUMBER[number])) return undefined;
    if (year === "1" && pattern.includes("x-gannen")) return "元";
    if (piece === "yy" && calendar === "buddhist") return year.slice(-2);
    return piece.length === 2 ? year.padStart(2, "0") : year;
  };
  return pattern.replace(PIECE, (piece) => {
    const text = spell(piece.toLowerCase());
    return text === undefined ? piece : `"${text}"`;
  });
}

/** What a number format asks for and does not get. */
export function unknownSystemOf(pattern: string): "calendar" | "numerals" | undefined {
  const { calendar, numerals } = localeOf(pattern);
  if (!BY_NUMBER[calendar] && !NEEDING_NOTHING.includes(calendar)) return "calendar";
  return numerals > 1 || /\[(DBNum|NatNum)|^t[0#]/i.test(pattern) ? "numerals" : undefined;
}
