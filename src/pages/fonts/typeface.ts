import * as hb from "harfbuzzjs";
import { LRUCache } from "lru-cache";
import { getOrAdd } from "../../collections/get-or-add.js";
import { once } from "../../collections/once.js";
import { DocgateError } from "../../errors/docgate-error.js";
import { DAMAGED, UnusableFont, type FontTables } from "./font-file.js";
import type { Font, FontProgram } from "./font.js";
import { eastAsianHeight, type LineHeight } from "./line-height.js";
import { HYPHENS, Shaper } from "./shaper.js";
import { Subsetter } from "./subsetter.js";

// Where the OpenType specification puts the fields that are read here.
const HEAD = { magic: 12, unitsPerEm: 18, bounds: 36, style: 44, length: 54 };
const HHEA = { ascent: 4, descent: 6, lineGap: 8, length: 36 };
const POST = { italicAngle: 4, underlineTop: 8, underlineThickness: 10, length: 12 };
const OS2 = {
  weight: 4,
  width: 6,
  embedding: 8,
  strikeoutThickness: 26,
  strikeoutTop: 28,
  selection: 62,
  typoAscent: 68,
  typoDescent: 70,
  typoLineGap: 72,
  winAscent: 74,
  winDescent: 76,
  codePages: 78,
  capHeight: 88,
  length: 96,
};
const HEAD_MAGIC = 0x5f0f3cf5;
const STYLE = { bold: 0x1, italic: 0x2 };
const USE_TYPO_METRICS = 0x80;
const EMBEDDING = { usage: 0xe, restricted: 0x2, wholeOnly: 0x100, bitmapsOnly: 0x200 };
const CODE_PAGES = { eastAsian: 0x3e0000, symbol: 0x80000000 };
const NAME = { family: 1, full: 4, postScript: 6 };
const NORMAL_WIDTH = 5;

const CHANGED = "was removed or changed after docgate started";

const NEEDED_TABLES = ["cmap", "head", "hhea", "hmtx", "maxp"];
const SHAPING_TABLES = [...NEEDED_TABLES, "OS/2", "GDEF", "GSUB", "GPOS", "kern"];
const COLOUR_TABLES = ["CBDT", "COLR", "sbix"];
const SYMBOL_AREA = 0xf000;
/** Shaping makes these from the plain space: spaces of other widths, and characters that do not show. */
const LIKE_A_SPACE = /[\p{Default_Ignorable_Code_Point}\u00a0\u2000-\u200a\u202f\u205f]/u;

const subsetters = new LRUCache<Typeface, Subsetter>({
  max: 16,
  maxSize: 64 * 1024 * 1024,
  sizeCalculation: ({ size }) => size,
});

/** One face of a font file. Only its names and its style are read until more is asked for. */
export class Typeface implements FontProgram {
  readonly name: string;
  /** In every language. The family is the one of at most four styles that Word lists. */
  readonly familyNames: string[];
  readonly fullNames: string[];
  readonly weight: number;
  readonly isBold: boolean;
  readonly isItalic: boolean;
  readonly isNormalWidth: boolean;
  readonly isEastAsian: boolean;
  /** True for a font such as Wingdings, which has pictures in the places of letters. */
  readonly isSymbolic: boolean;
  readonly outlines: FontProgram["outlines"];
  readonly #head: Buffer;
  readonly #os2: Buffer;

  constructor(readonly tables: FontTables) {
    this.#head = tables.fields("head", HEAD.length);
    this.#os2 = tables.fields("OS/2", OS2.length);
    const face = this.#open(["name"]);
    const entries = face.listNames();
    const names = (id: number): string[] =>
      entries.filter(({ nameId }) => nameId === id).map(({ language }) => face.getName(id, language));
    this.name =
      names(NAME.postScript)[0]
        ?.replace(/[^\w-]/g, "")
        .slice(0, 63) || "Unnamed";
    this.familyNames = names(NAME.family);
    this.fullNames = names(NAME.full);
    const style = this.#head.readUInt16BE(HEAD.style);
    this.weight = this.#os2.readUInt16BE(OS2.weight) || (style & STYLE.bold ? 700 : 400);
    this.isBold = (style & STYLE.bold) !== 0;
    this.isItalic = (style & STYLE.italic) !== 0;
    this.isNormalWidth = this.#os2.readUInt16BE(OS2.width) === NORMAL_WIDTH;
    const codePages = this.#os2.readUInt32BE(OS2.codePages);
    this.isEastAsian = (codePages & CODE_PAGES.eastAsian) !== 0;
    this.isSymbolic = codePages === CODE_PAGES.symbol;
    this.outlines = tables.has("CFF ") ? "CFF" : "TrueType";
  }

  /** Why it cannot stand in a PDF, as the end of a sentence about it. */
  get obstacle(): string | undefined {
    const { tables } = this;
    const embedding = this.#os2.readUInt16BE(OS2.embedding);
    if ((embedding & EMBEDDING.usage) === EMBEDDING.restricted || embedding & EMBEDDING.bitmapsOnly) {
      return "has a licence that forbids embedding it";
    }
    if (COLOUR_TABLES.some((tag) => tables.has(tag))) return "is a colour font";
    if (!tables.has("CFF ") && !(tables.has("glyf") && tables.has("loca"))) return "has no TrueType or CFF outlines";
    if (!tables.source.isUnchanged()) return CHANGED;
    const isSound =
      NEEDED_TABLES.every((tag) => tables.has(tag)) &&
      this.#head.readUInt32BE(HEAD.magic) === HEAD_MAGIC &&
      this.#head.readUInt16BE(HEAD.unitsPerEm) >= 16 &&
      this.#coverage().length > 0;
    return isSound ? undefined : DAMAGED;
  }

  /** One bit for each code point. */
  readonly #coverage = once(() => {
    if (!this.tables.source.isUnchanged()) return new Uint8Array(0);
    const codePoints = this.#open(["cmap", "maxp"]).collectUnicodes();
    const bits = new Uint8Array(((codePoints.at(-1) ?? -1) >> 3) + 1);
    for (const codePoint of codePoints) bits[codePoint >> 3]! |= 1 << (codePoint & 7);
    return bits;
  });

  readonly #shapingFace = once(() => this.#open(SHAPING_TABLES));
  readonly #shaper = once(() => new Shaper(this.#shapingFace(), false));
  readonly #halfWidthShaper = once(() => new Shaper(this.#shapingFace(), true));

  has(codePoint: number): boolean {
    if (this.#maps(codePoint)) return true;
    if (this.isSymbolic && codePoint <= 0xff) return this.#maps(SYMBOL_AREA + codePoint);
    const character = String.fromCodePoint(codePoint);
    if (HYPHENS.includes(character)) return this.#maps(0x2d);
    return LIKE_A_SPACE.test(character) && this.#maps(0x20);
  }

  #maps(codePoint: number): boolean {
    return ((this.#coverage()[codePoint >> 3] ?? 0) & (1 << (codePoint & 7))) !== 0;
  }

  /** The height that Word gives its lines. */
  readonly lineHeight = once((): LineHeight => {
    const hhea = this.tables.fields("hhea", HHEA.length);
    const os2 = (field: number): number => this.#share(this.#os2, field);
    const above = this.#share(hhea, HHEA.ascent);
    const below = Math.abs(this.#share(hhea, HHEA.descent));
    const ascent = os2(OS2.winAscent) || above;
    const descent = Math.abs(os2(OS2.winDescent)) || below;
    if (this.isEastAsian) return eastAsianHeight(ascent, descent);
    if (this.#os2.readUInt16BE(OS2.selection) & USE_TYPO_METRICS) {
      return { ascent: os2(OS2.typoAscent), descent: Math.abs(os2(OS2.typoDescent)), lineGap: os2(OS2.typoLineGap) };
    }
    // Windows calls this the external leading.
    const lineGap = Math.max(0, above + below + this.#share(hhea, HHEA.lineGap) - ascent - descent);
    return { ascent, descent, lineGap };
  });

  /** Returns it as a font whose lines have this height. */
  asFont({ ascent, descent, lineGap }: LineHeight, hasHalfWidths = false): Font {
    const post = this.tables.fields("post", POST.length);
    const line = (top: number, thickness: number): Font["underline"] => ({ offset: thickness / 2 - top, thickness });
    const shaper = hasHalfWidths && this.isEastAsian ? this.#halfWidthShaper() : this.#shaper();
    return {
      name: this.name,
      ascent,
      descent,
      lineGap,
      underline: line(this.#share(post, POST.underlineTop) || -0.1, this.#share(post, POST.underlineThickness) || 0.05),
      strikeout: line(
        this.#share(this.#os2, OS2.strikeoutTop) || 0.26,
        this.#share(this.#os2, OS2.strikeoutThickness) || 0.05,
      ),
      shape: (text, features) => shaper.shape(text, features),
      has: (codePoint) => this.has(codePoint),
      program: this,
    };
  }

  get bounds(): FontProgram["bounds"] {
    const side = (index: number): number => this.#share(this.#head, HEAD.bounds + index * 2);
    return [side(0), side(1), side(2), side(3)];
  }

  get capHeight(): number {
    return this.#share(this.#os2, OS2.capHeight) || 0.7;
  }

  get italicAngle(): number {
    return this.tables.fields("post", POST.length).readInt16BE(POST.italicAngle);
  }

  glyphOf(codePoint: number): number | undefined {
    return this.#shaper().glyphOf(codePoint);
  }

  advanceOf(glyph: number): number {
    return this.#shaper().advanceOf(glyph);
  }

  subset(glyphs: readonly number[]): Buffer {
    const isWholeOnly = this.#os2.readUInt16BE(OS2.embedding) & EMBEDDING.wholeOnly;
    // Some Chinese TrueType fonts put their strokes together by their hints.
    const keepsHints = this.isEastAsian && this.outlines === "TrueType";
    try {
      if (!subsetters.has(this) && !this.tables.source.isUnchanged()) throw new UnusableFont(CHANGED);
      const kept = isWholeOnly ? [...Array(this.tables.fields("maxp", 6).readUInt16BE(4)).keys()] : glyphs;
      return getOrAdd(subsetters, this, () => new Subsetter(this.tables, keepsHints)).subset(kept);
    } catch (error) {
      subsetters.delete(this);
      const reason = error instanceof UnusableFont ? error.message : DAMAGED;
      const message = `The font ${this.name} (${this.tables.source.name}) ${reason}. Replace it, or use another font.`;
      throw DocgateError.fromProblems("INVALID_TEMPLATE", [{ code: "FONT_UNUSABLE", message }]);
    }
  }

  #open(tags: readonly string[]): hb.Face {
    return new hb.Face(new hb.Blob(this.tables.extract(tags)));
  }

  #share(table: Buffer, field: number): number {
    return table.readInt16BE(field) / this.#head.readUInt16BE(HEAD.unitsPerEm);
  }
}
