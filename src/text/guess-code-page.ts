import iconv from "iconv-lite";

export interface EncodingHints {
  /** Texts that the file is likely to hold, such as the names of fields. */
  words?: readonly string[];
  locale?: string;
}

interface CodePage {
  name: string;
  /** Tags of the locales that use it. */
  locales?: RegExp;
  /** True for a word that some language would write so. */
  isLikely(word: string, name: string): boolean;
}

export interface CodePageGuess {
  name: string;
  /** A word as it is read, and as it would be in a code page that fits as well. */
  doubt?: [read: string, other: string];
}

interface Guess {
  page: CodePage;
  text: string;
}

/** The letters beyond ASCII, by the languages that have them. */
const ALPHABETS: Record<string, string> = {
  de: "äöüßé",
  fr: "àâçéèêëîïôœùûüÿ",
  es: "áéíñóúü",
  pt: "áâãàçéêíóôõú",
  "it ca": "àèéìíòóùúïüç",
  "da nb nn no": "æøåéü",
  "sv fi et": "äöåéšž",
  is: "áðéíóúýþæö",
  nl: "éëïöü",
  pl: "ąćęłńóśźż",
  cs: "áčďéěíňóřšťúůýž",
  sk: "áäčďéíĺľňóôŕšťúýž",
  hu: "áéíóöőúüű",
  ro: "ăâîşţ",
  "hr sl bs": "čćđšž",
  "tr az": "çğıİöşüâ",
  lt: "ąčęėįšųūž",
  lv: "āčēģīķļņšūž",
};
const LATIN_ALPHABETS = Object.values(ALPHABETS);
/** Punctuation, then signs that stand apart from letters, then units. */
const SYMBOLS =
  /[\s–—‘’“”„«»…]|(?<![\p{L}\d])[¿¡§№]|(?<!\p{L})[€£¥•·×±½¼¾©‚](?!\p{L})|[®™°](?![^ -~])|(?<=m)[²³]|[µº](?![^ -~])/gu;
/** Turkish and Czech letters look like these in Windows-1252, where only Icelandic has them. */
const RARE_IN_THE_WEST = /[ðýþ]/i;
/** What no language spells, but a letter of one code page does when it is read in another: `Petroviæ`, `Sřren`, `Muńoz`. */
const MISSPELT = /iæ$|[^aeiouyáéíýěů]ř[^aeiouyáéíýěů]|ń[aeiouáéíóú]|ă[oe]|őes$|(^|[aeiou])[ŕĺ]|[ŕĺ]($|[aeiou])|ø[íáý]/i;
/** Fewer Chinese characters than this are too often valid Korean by chance. */
const TELLING_SYLLABLES = 5;
const CERTAIN_SYLLABLES = 15;

/** Text read in the wrong code page has capitals in the middle of words. */
const hasUsualCase = (word: string): boolean => !/\p{Ll}[^\P{Lu}A-Z]|\p{Lu}{2}(?!ß)\p{Ll}/u.test(word);

const byLetters =
  (test: (word: string) => boolean) =>
  (word: string): boolean =>
    word
      .replace(SYMBOLS, " ")
      .split(/[^A-Za-z\x80-\uffff]+/)
      .every((part) => /^[A-Za-z]*$/.test(part) || (hasUsualCase(part) && test(part)));

/** How many of the letters are left over by the one language that has most of them. */
function foreignLetters(letters: readonly string[]): number {
  const lacking = (alphabet: string): number =>
    letters.filter((letter) => !alphabet.includes(letter) && !alphabet.includes(letter.toLowerCase())).length;
  return Math.min(...LATIN_ALPHABETS.map(lacking));
}

const latin = byLetters((word) => {
  const accented = [...word.replace(/[A-Za-z]/g, "")];
  if (MISSPELT.test(word)) return false;
  return (accented.length < word.length || word.length === 1) && foreignLetters(accented) === 0;
});

const script = (letters: RegExp): CodePage["isLikely"] => byLetters((word) => letters.test(word));

/** These standards put punctuation and the commonest characters first, so the lead bytes tell usual text. */
const leadBytes =
  (usual: RegExp, share = 0.6): CodePage["isLikely"] =>
  (word, name) => {
    const wide = [...word].filter((character) => character > "\x7f");
    const common = wide.filter((character) => usual.test(iconv.encode(character, name).toString("latin1")));
    return !word.includes("\ufffd") && common.length >= wide.length * share;
  };

const CYRILLIC = script(/^[а-яёіїєґўјљњћђџ]+$/i);
// A Greek word in small letters has one accent unless it is short, and its own sigma at the end.
const GREEK = script(/^(?!.*ς.|.*σ$)(?:[Α-Ω]+|[Α-Ωα-ω][α-ω]{0,3}|[Α-Ωα-ωϊϋ]*[άέήίόύώΐΆΈΉΊΌΎΏ][α-ωϊϋ]*)$/);

/** An earlier one wins a tie, so those that fit the least by chance come first. */
const CODE_PAGES: CodePage[] = [
  { name: "windows-1252", locales: /^(en|de|fr|es|pt|it|nl|da|sv|n[bno]|fi|is|ca)\b/, isLikely: latin },
  { name: "windows-1250", locales: /^(cs|hr|hu|pl|ro|sk|sl|bs)\b/, isLikely: latin },
  { name: "windows-1254", locales: /^(tr|az)\b/, isLikely: latin },
  { name: "windows-1257", locales: /^(lt|lv|et)\b/, isLikely: latin },
  ...["iso-8859-15", "iso-8859-2", "macintosh", "cp850"].map((name) => ({ name, isLikely: latin })),
  { name: "shift_jis", locales: /^ja\b/, isLikely: leadBytes(/^[\x81-\x83\x88-\x98][^]$/) },
  { name: "gb18030", locales: /^zh(?!.*(TW|HK|MO|Hant))/, isLikely: leadBytes(/^[\xa1\xa3\xb0-\xd7][\xa1-\xfe]$/) },
  { name: "euc-kr", locales: /^ko\b/, isLikely: leadBytes(/^[\xa1\xb0-\xc8][\xa1-\xfe]$/, 1) },
  { name: "euc-jp", locales: /^ja\b/, isLikely: leadBytes(/^[\xa1\xa4\xa5\xb0-\xcf][\xa1-\xfe]$/) },
  { name: "big5", locales: /^zh.*(TW|HK|MO|Hant)/, isLikely: leadBytes(/^[\xa1\xa4-\xc6][^]$/) },
  { name: "windows-1255", locales: /^he\b/, isLikely: script(/^(?!.*[ךםןףץ].)[א-ת׳״]+$/) },
  { name: "windows-1253", locales: /^el\b/, isLikely: GREEK },
  { name: "windows-1251", locales: /^(ru|uk|bg|be|sr|mk)\b/, isLikely: CYRILLIC },
  ...["koi8-r", "cp866"].map((name) => ({ name, isLikely: CYRILLIC })),
  { name: "windows-1256", locales: /^(ar|fa|ur)\b/, isLikely: script(/^\p{scx=Arabic}+$/u) },
];

/**
 * The code page in which the words, each with a byte above 127, read best. Undefined when that is in doubt.
 * Statistical detectors need far more text than the few accented names of a typical table.
 * It is kept for the files that earlier releases accepted, and is not to be extended.
 */
export function guessCodePage(words: readonly Buffer[], hints: EncodingHints): CodePageGuess | undefined {
  const sample = Buffer.concat(words.flatMap((word) => [word, Buffer.from(" ")]));
  const expected = (hints.words ?? []).filter((word) => /[^ -~]/.test(word)).map((word) => word.toLowerCase());
  const known = ({ text }: Guess): number => expected.filter((word) => text.toLowerCase().includes(word)).length;
  const likely = ({ page, text }: Guess): number =>
    text.split(" ").filter((word) => word && page.isLikely(word, page.name)).length;
  const local = ({ page }: Guess): number => Number(page.locales?.test(hints.locale ?? "") ?? false);

  const guesses = CODE_PAGES.map((page) => ({ page, text: iconv.decode(sample, page.name) }));
  const fitting = [known, likely].reduce(highest, guesses);
  const native = fitting.find(local);
  // A locale says little about letters that its own language lacks.
  const isForeign = native?.page.isLikely === latin && !isWrittenIn(native.text, hints.locale!);
  const tied = highest(fitting, local);
  const first = tied[0]!;
  if (known(first) === 0 && likely(first) <= words.length / 2) return undefined;
  if (isForeign)
    return chosen(
      native,
      fitting.find(({ text }) => text !== native.text),
    );
  const japanese = tied.find(({ page, text }) => page.name === "shift_jis" && /[ぁ-ー]{2}/.test(text));
  if (japanese) return { name: japanese.page.name };
  if (first.page.isLikely === latin) return settleLatin(tied.filter(({ page }) => page.isLikely === latin));
  const korean = tied.find(({ page }) => page.name === "euc-kr");
  const syllables = new Set(korean?.text.match(/[가-힣]/g)).size;
  const best = syllables >= TELLING_SYLLABLES ? korean! : first;
  const rival = tied.find(({ text }) => text !== best.text);
  return chosen(best, syllables >= CERTAIN_SYLLABLES ? undefined : rival);
}

function accentedLetters(text: string): string[] {
  return [...new Set(text.toLowerCase().match(/[^\P{L}a-z]/gu))];
}

function isWrittenIn(text: string, locale: string): boolean {
  const language = locale.split("-")[0]!;
  const [, alphabet = ""] = Object.entries(ALPHABETS).find(([tags]) => tags.split(" ").includes(language)) ?? [];
  return accentedLetters(text).every((letter) => alphabet.includes(letter));
}

function chosen({ page, text }: Guess, rival?: Guess): CodePageGuess {
  if (!rival) return { name: page.name };
  const [words, others] = [text.split(" "), rival.text.split(" ")];
  const index = words.findIndex((word, at) => word !== others[at]);
  return { name: page.name, doubt: [words[index] ?? "", others[index] ?? ""] };
}

function highest(guesses: Guess[], score: (guess: Guess) => number): Guess[] {
  const scores = guesses.map(score);
  return guesses.filter((_, index) => scores[index] === Math.max(...scores));
}

/** Word by word these read equally well, so the one that comes nearest to a single language wins, if by enough. */
function settleLatin(tied: Guess[]): CodePageGuess | undefined {
  const foreign = ({ text }: Guess): number => foreignLetters(accentedLetters(text));
  const first = tied[0]!;
  const [rival] = highest(
    tied.filter(({ text }) => text !== first.text),
    (guess) => -foreign(guess),
  );
  const lead = rival ? foreign(first) - foreign(rival) : -1;
  if (lead > 1) return chosen(rival!);
  if (lead === 1 || (lead === 0 && RARE_IN_THE_WEST.test(first.text))) return undefined;
  return chosen(first, lead === 0 ? rival : undefined);
}
