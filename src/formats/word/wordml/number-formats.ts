import { COUNTS } from "./field-switches.js";

export type NumberFormat = (count: number, locale: string) => string;

const capital = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase());
const chinese = (count: number): string => COUNTS.cardtext(count, "zh-CN").replace(/^一十/, "十");
const digits = (signs: string) => (count: number) => String(count).replace(/\d/g, (digit) => signs[Number(digit)]!);

/** Beyond its signs, such a format goes on in digits. */
const limited = (signs: string) => (count: number) => signs[count - 1] ?? String(count);
const signsFrom = (first: number, length: number): string =>
  String.fromCharCode(...Array.from({ length }, (_, at) => first + at));
const twenty = (first: number): string => signsFrom(first, 20);

/** Beyond its signs, such a format doubles them. */
const repeated = (signs: string | string[]) => (count: number) =>
  signs[(count - 1) % signs.length]?.repeat(Math.min(30, Math.ceil(count / signs.length))) ?? "";
const cycled = (signs: string) => (count: number) => signs[(count - 1) % signs.length] ?? String(count);

const inWords = (locale: string) => (count: number) => COUNTS.cardtext(count, locale);

/** The numerals for contracts, which no added stroke turns into another. */
const legal = (signs: string) => (count: number) =>
  COUNTS.cardtext(count, "zh-CN").replace(/./g, (sign) => signs["一二三四五六七八九十百千万".indexOf(sign)] ?? sign);

function hebrewNumeral(count: number): string {
  if (count < 1 || count > 999) return String(count);
  const hundreds = ["ק", "ר", "ש", "ת", "תק", "תר", "תש", "תת", "תתק"][Math.floor(count / 100) - 1];
  const letters = [hundreds, "יכלמנסעפצ"[Math.floor((count % 100) / 10) - 1], "אבגדהוזחט"[(count % 10) - 1]].join("");
  // 15 and 16 would spell a name of God.
  return letters.replace("יה", "טו").replace("יו", "טז");
}

function nativeKorean(count: number): string {
  if (count < 1 || count > 99) return COUNTS.cardtext(count, "ko");
  const tens = "열 스물 서른 마흔 쉰 예순 일흔 여든 아흔".split(" ")[Math.floor(count / 10) - 1];
  return [tens, "하나 둘 셋 넷 다섯 여섯 일곱 여덟 아홉".split(" ")[(count % 10) - 1]].join("");
}

const HEBREW = "אבגדהוזחטיכלמנסעפצקרשת";
const STEMS = "甲乙丙丁戊己庚辛壬癸";
const BRANCHES = "子丑寅卯辰巳午未申酉戌亥";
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
  decimalEnclosedCircleChinese: limited(signsFrom(0x2460, 10)),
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
  ideographTraditional: limited(STEMS),
  ideographZodiac: limited(BRANCHES),
  ideographZodiacTraditional: (count) => cycled(STEMS)(count) + cycled(BRANCHES)(count),
  ideographEnclosedCircle: limited(signsFrom(0x3220, 10)),
  ideographLegalTraditional: legal("壹貳參肆伍陸柒捌玖拾佰仟萬"),
  chineseLegalSimplified: legal("壹贰叁肆伍陆柒捌玖拾佰仟萬"),
  japaneseLegal: legal("壱弐参四伍六七八九拾百阡萬"),
  japaneseDigitalTenThousand: digits("〇一二三四五六七八九"),
  taiwaneseDigital: digits("○一二三四五六七八九"),
  koreanDigital: digits("영일이삼사오육칠팔구"),
  koreanDigital2: digits("零一二三四五六七八九"),
  koreanCounting: inWords("ko"),
  koreanLegal: nativeKorean,
  vietnameseCounting: inWords("vi"),
  hebrew1: hebrewNumeral,
  hebrew2: (count) => "ת".repeat(Math.min(30, Math.max(0, count - 1) / HEBREW.length)) + cycled(HEBREW)(count),
  arabicAlpha: repeated("أبتثجحخدذرزسشصضطظعغفقكلمنهوي"),
  arabicAbjad: repeated("أبجدهوزحطيكلمنسعفصقرشتثخذضغظ"),
  // Word has the names of these two the wrong way round.
  hindiVowels: repeated(signsFrom(0x915, 37)),
  hindiConsonants: repeated([...signsFrom(0x905, 16), "अं", "अः"]),
  hindiNumbers: digits(signsFrom(0x966, 10)),
  hindiCounting: inWords("hi"),
  thaiLetters: repeated("กขคงจฉชซฌญฎฏฐฑฒณดตถทธนบปผฝพฟภมยรลวศษสหฬอฮ"),
  thaiNumbers: digits(signsFrom(0xe50, 10)),
  thaiCounting: inWords("th"),
  bahtText: String,
  // Word 2010 names its further formats by an example.
  "001, 002, 003, ...": (count) => String(count).padStart(3, "0"),
  "0001, 0002, 0003, ...": (count) => String(count).padStart(4, "0"),
  "00001, 00002, 00003, ...": (count) => String(count).padStart(5, "0"),
  aiueo: cycled(`${signsFrom(0xff71, 44)}ｦﾝ`),
  iroha: cycled("ｲﾛﾊﾆﾎﾍﾄﾁﾘﾇﾙｦﾜｶﾖﾀﾚｿﾂﾈﾅﾗﾑｳヰﾉｵｸﾔﾏｹﾌｺｴﾃｱｻｷﾕﾒﾐｼヱﾋﾓｾｽﾝ"),
  ganada: cycled("가나다라마바사아자차카타파하"),
  chosung: cycled("ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎ"),
  aiueoFullWidth: cycled(
    "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヲン",
  ),
  irohaFullWidth: cycled(
    "イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセスン",
  ),
};
