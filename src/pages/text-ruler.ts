// Tells how text wraps in a box that another program will draw, such as a cell of a sheet or a shape on a slide.
import { LineBreaker } from "linebreak";
import { LRUCache } from "lru-cache";
import { getOrAdd } from "../collections/get-or-add.js";
import { FontLibrary, type FoundFace } from "./fonts/font-library.js";

export interface RulerFont {
  family: string;
  bold: boolean;
  italic: boolean;
  /** In points, as all lengths are here. */
  size: number;
}

export interface TextSpan {
  text: string;
  font: RulerFont;
}

export interface RuledLine {
  width: number;
  /** The size of its largest font, and the height that its fonts ask for. */
  size: number;
  height: number;
}

const MOST_FACES = 100;
/** The reader's program draws a font that is not known here, or its own stand-in, and either may be wider. */
const UNKNOWN_FONT_WIDTH = 1.1;
const TAB_WIDTH = 2;
const MARK = /[\p{M}\p{Cc}\p{Cf}]/u;
const SQUARE = /[\u1100-\u11ff\u2e80-\ud7ff\uf900-\ufaff\uff00-\uff60\u{1f000}-\u{3ffff}]/u;
const OTHER_WIDTH = 0.65;

/** The widths of one face's characters, as shares of the size. Kerning is left out, which errs on the wide side. */
class Widths {
  readonly lineHeight: number;
  readonly #known = new Map<number, number>([[0x09, TAB_WIDTH]]);

  constructor(private readonly face: FoundFace) {
    const { ascent, descent, lineGap } = face.font;
    this.lineHeight = ascent + descent + lineGap;
  }

  of(codePoint: number): number {
    return this.#known.get(codePoint) ?? this.#find(codePoint);
  }

  #find(codePoint: number): number {
    const { font, isReplaced } = this.face;
    const character = String.fromCodePoint(codePoint);
    if (MARK.test(character)) return 0;
    if (!font.has(codePoint)) return SQUARE.test(character) ? 1 : OTHER_WIDTH;
    const { width } = font.shape(character, { kerning: false, ligatures: false });
    this.#known.set(codePoint, width * (isReplaced ? UNKNOWN_FONT_WIDTH : 1));
    return this.of(codePoint);
  }
}

export class TextRuler {
  readonly #byName = new LRUCache<string, Widths>({ max: MOST_FACES });
  readonly #byFont = new WeakMap<RulerFont, Widths>();

  /** It uses only the packaged fonts, so that every machine makes the same file. */
  static async open(): Promise<TextRuler> {
    return new TextRuler(await FontLibrary.open([], []));
  }

  private constructor(private readonly library: FontLibrary) {}

  lineHeight(font: RulerFont): number {
    return this.#widthsOf(font).lineHeight * font.size;
  }

  widthOf({ text, font }: TextSpan): number {
    const widths = this.#widthsOf(font);
    let total = 0;
    for (let at = 0; at < text.length; at++) {
      const codePoint = text.codePointAt(at)!;
      total += widths.of(codePoint);
      if (codePoint > 0xffff) at++;
    }
    return total * font.size;
  }

  /** Returns at least one line for at least one span. The first line has `indent` less room. */
  wrap(spans: readonly TextSpan[], room: number, indent = 0): RuledLine[] {
    let width = 0;
    for (const span of spans) width += span.text.includes("\n") ? NaN : this.widthOf(span);
    if (width <= room - indent) return [this.#line(spans, width)];

    const text = spans.map((span) => span.text).join("");
    const edges = this.#edgesOf(spans, text.length);
    const starts = lineStarts(text, edges, room, indent);
    let first = 0;
    let firstStart = 0;
    return starts.map((start, index) => {
      const end = starts[index + 1] ?? text.length;
      while (first < spans.length - 1 && firstStart + spans[first]!.text.length <= start)
        firstStart += spans[first++]!.text.length;
      let last = first;
      for (let reach = firstStart + spans[first]!.text.length; reach < end;) reach += spans[++last]!.text.length;
      return this.#line(spans.slice(first, last + 1), edges[visibleEnd(text, start, end)]! - edges[start]!);
    });
  }

  #line(spans: readonly TextSpan[], width: number): RuledLine {
    const line = { width, size: 0, height: 0 };
    for (const { font } of spans) {
      line.size = Math.max(line.size, font.size);
      line.height = Math.max(line.height, this.lineHeight(font));
    }
    return line;
  }

  /** The width of the text before each position. */
  #edgesOf(spans: readonly TextSpan[], length: number): number[] {
    const edges = new Array<number>(length + 1).fill(0);
    let at = 0;
    for (const { text, font } of spans) {
      const widths = this.#widthsOf(font);
      for (const character of text) {
        const edge = edges[at]! + widths.of(character.codePointAt(0)!) * font.size;
        edges[at + 1] = edge;
        at += character.length;
        edges[at] = edge;
      }
    }
    return edges;
  }

  #widthsOf(font: RulerFont): Widths {
    return getOrAdd(this.#byFont, font, this.#findWidths);
  }

  readonly #findWidths = ({ family, bold, italic }: RulerFont): Widths =>
    getOrAdd(
      this.#byName,
      `${family} ${bold} ${italic}`,
      () => new Widths(this.library.face({ family, bold, italic })),
    );
}

/** A word that is longer than a line is cut where the line is full. */
function lineStarts(text: string, edges: readonly number[], room: number, indent: number): number[] {
  const starts = [0];
  const fits = (end: number): boolean =>
    edges[end]! - edges[starts.at(-1)!]! <= (starts.length === 1 ? room - indent : room);
  let wordStart = 0;
  const breaker = new LineBreaker(text);
  for (let found = breaker.nextBreak(); found; found = breaker.nextBreak()) {
    const wordEnd = visibleEnd(text, wordStart, found.position);
    if (wordEnd > wordStart && !fits(wordEnd)) {
      if (wordStart > starts.at(-1)!) starts.push(wordStart);
      for (let at = wordStart + 1; at < wordEnd; at++)
        if (!fits(at + 1) && edges[at + 1]! > edges[at]!) starts.push(at);
    }
    wordStart = found.position;
    if (text[wordStart - 1] === "\n") starts.push(wordStart);
  }
  return starts;
}

/** Spaces at the end of a line take no room. */
function visibleEnd(text: string, start: number, end: number): number {
  let visible = end;
  while (visible > start && " \r\n".includes(text[visible - 1]!)) visible--;
  return visible;
}
