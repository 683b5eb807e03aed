import { LineBreaker } from "linebreak";
import type { Inline, Paragraph, TextStyle } from "../flow.js";
import type { Area } from "./area.js";
import { drawGraphic } from "./draw-graphic.js";
import { Piece, textPiece } from "./piece.js";

const SPACE = 0x20;
const SOFT_HYPHEN = 0xad;
const ZERO_WIDTH_SPACE = 0x200b;
const IDEOGRAPHIC = /[\u2e80-\ua4cf\uac00-\ud7af\uf900-\ufaff\ufe30-\ufe4f\uff00-\uffef\u{20000}-\u{3ffff}]/u;
const IDEOGRAPHIC_LETTER = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;
const LATIN = /[A-Za-z0-9]/;
/** Of the font size, between East Asian text and Latin letters. */
const SCRIPT_GAP = 0.25;
/** A longer word is shaped in parts, so that cutting it at the ends of lines takes no more than linear time. */
const LONGEST_WORD = 64;
/** In text of only these characters, lines end after spaces and hyphens alone, which is far quicker to find. */
const SIMPLE = /^[\w\s.,:'"“”‘’/@&#*=\u00ad\u00c0-\u052f-]*$/;
const JOINED = /^(\/|[}|]\w)/;
const NO_BREAKS: ReadonlySet<number> = new Set();

/** Measures a paragraph's content, and notes where a line may start. */
export function cutIntoPieces(paragraph: Paragraph, area: Area): Piece[] {
  const cutter = new Cutter(paragraph.style.spacesScripts ?? false);
  for (const inline of paragraph.inlines) {
    switch (inline.type) {
      case "text":
        cutter.addText(inline.text, inline, inline.style);
        break;
      case "pageField":
        cutter.addText(area.sheet.fieldText(inline), inline, inline.style);
        break;
      case "tab":
        cutter.addApart(new Piece("tab", inline, inline.style));
        break;
      case "break":
        if (area.kind === "column" || inline.kind === "line" || inline.kind === "clear")
          cutter.addApart(new Piece("break", inline, inline.style));
        break;
      case "graphic": {
        const drawn = drawGraphic(inline.graphic, area.sheet);
        cutter.addApart(Object.assign(new Piece("graphic", inline, inline.style, drawn.width), { drawn }));
        break;
      }
      default:
        cutter.pieces.push(new Piece("mark", inline, paragraph.mark));
    }
  }
  return cutter.pieces;
}

/** Lines end where Unicode allows, but as in Word always after a space or a dash, and never after a slash or a brace. */
class Cutter {
  readonly pieces: Piece[] = [];
  #mayBreak = false;
  /** The last word, while nothing but marks has followed it. */
  #lastWord: Piece | undefined;

  constructor(private readonly spacesScripts: boolean) {}

  addApart(piece: Piece): void {
    piece.mayStartLine = true;
    this.pieces.push(piece);
    this.#mayBreak = true;
    this.#lastWord = undefined;
  }

  addText(text: string, source: Inline, style: TextStyle): void {
    const before = this.#lastWord?.shaped!.text.slice(-2) ?? "";
    const isSimple = SIMPLE.test(text) && SIMPLE.test(before);
    const breaks = isSimple ? NO_BREAKS : breaksIn(before, text);
    const isIdeographic = !isSimple && IDEOGRAPHIC.test(before + text);
    let start = 0;
    const endWord = (end: number): void => {
      if (end > start) this.#addWord(text.slice(start, end), source, style, isIdeographic);
      start = end;
    };
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (!isSimple && breaks.has(index)) {
        endWord(index);
        this.#mayBreak = true;
      } else if (index - start >= LONGEST_WORD && !/[\p{M}\udc00-\udfff]/u.test(text[index]!)) endWord(index);

      if (code === SPACE || code === SOFT_HYPHEN || code === ZERO_WIDTH_SPACE) {
        endWord(index);
        if (code === SPACE) this.pieces.push(textPiece("space", " ", source, style));
        if (code === SOFT_HYPHEN) this.pieces.push(new Piece("softHyphen", source, style));
        start++;
        this.#mayBreak = true;
        this.#lastWord = undefined;
      } else if (isDash(code) && (index > start || this.#lastWord)) {
        endWord(index + 1);
        this.#mayBreak = true;
      }
    }
    endWord(text.length);
  }

  #addWord(text: string, source: Inline, style: TextStyle, mayBeIdeographic: boolean): void {
    const word = textPiece("word", text, source, style);
    word.mayStartLine = this.#mayBreak;
    word.isIdeographic = mayBeIdeographic && IDEOGRAPHIC.test(text);
    const last = this.#lastWord;
    if (last && mayBeIdeographic && this.spacesScripts && changesScript(last.shaped!.text.at(-1)!, text[0]!))
      last.width += SCRIPT_GAP * (last.isIdeographic ? last.style : style).size;
    this.pieces.push(word);
    this.#mayBreak = false;
    this.#lastWord = word;
  }
}

function isDash(code: number): boolean {
  return code === 0x2d || code === 0x2010 || code === 0x2013 || code === 0x2014;
}

function changesScript(left: string, right: string): boolean {
  return (IDEOGRAPHIC_LETTER.test(left) && LATIN.test(right)) || (LATIN.test(left) && IDEOGRAPHIC_LETTER.test(right));
}

/** The offsets in a text at which a line may start, given the characters before it. */
function breaksIn(before: string, text: string): Set<number> {
  const breaks = new Set<number>();
  const whole = before + text;
  const breaker = new LineBreaker(whole);
  for (let found = breaker.nextBreak(); found; found = breaker.nextBreak())
    if (!JOINED.test(whole.slice(found.position - 1, found.position + 1))) breaks.add(found.position - before.length);
  return breaks;
}
