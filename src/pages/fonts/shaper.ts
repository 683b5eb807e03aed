import * as hb from "harfbuzzjs";
import { detached } from "../../text/detached.js";
import type { Features, Glyph, Shaped } from "./font.js";

/** V8 copies a piece of a string up to this length by itself. */
const LONGEST_COPIED = 12;
const MOST_WORDS = 10_000;
const LONGEST_KEPT_WORD = 64;
const PLAIN_TEXT = /^[ -~]*$/;
/** Word draws these with the plain hyphen, and few fonts have them. */
export const HYPHENS = "\u2010\u2011";
/** What shows in place of a character that the font lacks. PDF/A forbids the font's own sign for that. */
const MISSING_SIGNS = ["□", "?", " "];

const NO_FEATURES: Features = { kerning: false, ligatures: false };
const NO_KERNING = [new hb.Feature("kern", 0)];
const NO_LIGATURES = ["liga", "clig", "calt"].map((tag) => new hb.Feature(tag, 0));
const buffer = new hb.Buffer();

/** Turns the words of one face into glyphs, and remembers them. */
export class Shaper {
  readonly #font: hb.Font;
  readonly #unitsPerEm: number;
  /** One for each combination of the features. */
  readonly #words = Array.from({ length: 8 }, () => new Map<string, Shaped>());
  readonly #plainGlyphs: Glyph[] = [];

  /** With `hasHalfWidths`, ASCII takes the forms that an East Asian font has for half a square. */
  constructor(
    face: hb.Face,
    readonly hasHalfWidths: boolean,
  ) {
    this.#font = new hb.Font(face);
    this.#unitsPerEm = face.upem;
  }

  glyphOf(codePoint: number): number | undefined {
    return this.#font.nominalGlyph(codePoint) || undefined;
  }

  advanceOf(glyph: number): number {
    return this.#font.glyphHAdvance(glyph) / this.#unitsPerEm;
  }

  shape(word: string, features: Features): Shaped {
    const { kerning, ligatures, rightToLeft } = features;
    const words = this.#words[(kerning ? 1 : 0) + (ligatures ? 2 : 0) + (rightToLeft ? 4 : 0)]!;
    const known = words.get(word);
    if (known) return known;
    const text = word.length > LONGEST_COPIED ? detached(word) : word;
    const isPlain = !kerning && !ligatures && !rightToLeft && PLAIN_TEXT.test(text);
    const glyphs = isPlain ? this.#letterByLetter(text) : this.#glyphs(text, features);
    let width = 0;
    for (const glyph of glyphs) width += glyph.advance;
    const shaped = { text, width, glyphs };
    // Starting anew costs less than keeping track of which word was used last.
    if (words.size >= MOST_WORDS) words.clear();
    if (text.length <= LONGEST_KEPT_WORD) words.set(text, shaped);
    return shaped;
  }

  /** Without features, no ASCII letter bears on its neighbour. That makes a long table's numbers cheap. */
  #letterByLetter(text: string): Glyph[] {
    const glyphs = new Array<Glyph>(text.length);
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      this.#plainGlyphs[code] ??= this.#glyphs(text[at]!, NO_FEATURES)[0] ?? this.#standIn(text[at]!);
      glyphs[at] = this.#plainGlyphs[code];
    }
    return glyphs;
  }

  #standIn(text: string): Glyph {
    const signs = text && HYPHENS.includes(text) ? ["-"] : MISSING_SIGNS;
    const id = signs.map((sign) => this.glyphOf(sign.charCodeAt(0))).find(Boolean) ?? 0;
    return { id, text, advance: this.advanceOf(id), dx: 0, dy: 0 };
  }

  #glyphs(text: string, { kerning, ligatures, rightToLeft }: Features): Glyph[] {
    buffer.reset();
    buffer.setClusterLevel(hb.ClusterLevel.MONOTONE_CHARACTERS);
    buffer.addText(text);
    buffer.setDirection(rightToLeft ? hb.Direction.RTL : hb.Direction.LTR);
    buffer.guessSegmentProperties();
    hb.shape(this.#font, buffer, [
      ...(kerning && !this.hasHalfWidths ? [] : NO_KERNING),
      ...(ligatures && !this.hasHalfWidths ? [] : NO_LIGATURES),
      ...(this.hasHalfWidths ? halfWidths(text) : []),
    ]);
    const infos = buffer.getGlyphInfos();
    const places = buffer.getGlyphPositions();
    // Each glyph's characters are found in reading order.
    if (rightToLeft) for (const list of [infos, places]) list.reverse();
    const texts = new Array<string>(infos.length).fill("");
    let end = text.length;
    for (let index = infos.length - 1; index >= 0; index--) {
      const { cluster } = infos[index]!;
      if (infos[index - 1]?.cluster === cluster) continue;
      texts[index] = text.slice(cluster, end);
      end = cluster;
    }
    const em = this.#unitsPerEm;
    const glyphs = infos.map(({ codepoint: id }, index) => {
      if (id === 0) return this.#standIn(texts[index]!);
      const { xAdvance, xOffset, yOffset } = places[index]!;
      return { id, text: texts[index]!, advance: xAdvance / em, dx: xOffset / em, dy: yOffset / em };
    });
    return rightToLeft ? glyphs.reverse() : glyphs;
  }
}

/** For ASCII alone, since the feature would halve kana and full-width punctuation too. */
function halfWidths(text: string): hb.Feature[] {
  return [...text.matchAll(/[ -~\u00a0]+/g)].map(
    (run) => new hb.Feature("hwid", 1, run.index, run.index + run[0].length),
  );
}
