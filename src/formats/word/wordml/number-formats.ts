import { COUNTS } from "./field-switches.js";

export type NumberFormat = (count: number, locale: string) => string;

const capital = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase());
const chinese = (count: number): string => COUNTS.cardtext(count, "zh-CN").replace(/^一十/, "十");
const digits = (signs: string) => (count: number) => String(count).replace(/\d/g, (digit) => signs[Number(digit)]!);

/** Beyond its signs, such a format goes on in digits. */
const limited = (signs: string) => (count: number) => signs[count - 1] ?? String(count);
const twenty = (first: number): string => String.fromCharCode(...Array.from({ length: 20 }, (_, at) => first + at));

/** Beyond its signs, such a format doubles them. */
const repeated = (signs: string) => (count: number) =>
  signs[(count - 1) % signs.length]?.repeat(Math.min(30, Math.ceil(count / signs.length))) ?? "";
const cycled = (signs: string) => (count: number) => signs[(count - 1) % signs.length] ?? String(count);

const RUSSIAN = "абвгдежзиклмнопрстуфхцчшщыэюя";
const FULL_WIDTH = "０１２３４５６７８９";

/** How lists, pages and notes write their numbers, by `w:numFmt`. */
export const NUMBER_FORMATS: Readonly<Record<string, NumberFormat>> = {
  none: () => "",
  bullet: () => "",
  decimal: String,
  decimalHalfWidth: String,
  decimalZero: (count) => String(count).padStart(2, "0"),
  decimalEnclosedCircle: limited(twenty(0x2460)),
  decimalEnclosedCircleChinese: limited(twenty(0x2460).slice(0, 10)),
  decimalEnclosedParen: limited(twenty(0x2474)),
  decimalEnclosedFullstop: limited(twenty(0x2488)),
  decimalFullWidth: digits(FULL_WIDTH),
  decimalFullWidth2: digits(FULL_WIDTH),
  numberInDash: COUNTS.arabicdash,
  hex: COUNTS.hex,
  lowerLetter: repeated("abcdefghijklmnopqrstuvwxyz"),
  upperLetter: repeated("ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
  lowerRoman: COUNTS.roman,
  upperRoman: (count) => COUNTS.roman(count).toUpperCase(),
  russianLower: repeated(RUSSIAN),
  russianUpper: repeated(RUSSIAN.toUpperCase()),
  chicago: repeated("*†‡§"),
  ordinal: COUNTS.ordinal,
  cardinalText: (count, locale) => capital(COUNTS.cardtext(count, locale)),
  ordinalText: (count, locale) => capital(COUNTS.ordtext(count, locale)),
  chineseCounting: chinese,
  chineseCountingThousand: chinese,
  japaneseCounting: chinese,
  taiwaneseCounting: chinese,
  taiwaneseCountingThousand: chinese,
  ideographDigital: digits("〇一二三四五六七八九"),
  ideographTraditional: limited("甲乙丙丁戊己庚辛壬癸"),
  ideographZodiac: limited("子丑寅卯辰巳午未申酉戌亥"),
  ganada: cycled("가나다라마바사아자차카타파하"),
  chosung: cycled("ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎ"),
  aiueoFullWidth: cycled(
    "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヲン",
  ),
  irohaFullWidth: cycled(
    "イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセスン",
  ),
};
