/** One face of a font file. Its measures are shares of the font size. */
export interface Font {
  /** Its PostScript name. */
  readonly name: string;
  /** Above and below the baseline, both positive. With `lineGap` they give the height of a single-spaced line in Word. */
  readonly ascent: number;
  readonly descent: number;
  readonly lineGap: number;
  /** The distance of a line's middle below the baseline, which is negative for the line that strikes through. */
  readonly underline: { offset: number; thickness: number };
  readonly strikeout: { offset: number; thickness: number };
  /** Shapes a word, or one space. The same text gives the same object for as long as it is cached. */
  shape(text: string, features: Features): Shaped;
  has(codePoint: number): boolean;
  /** What a PDF embeds. Fonts that differ only in their lines' height share it. */
  readonly program: FontProgram;
}

/** The glyphs of a face. Its measures are shares of the font size. */
export interface FontProgram {
  readonly name: string;
  readonly outlines: "TrueType" | "CFF";
  readonly bounds: readonly [left: number, bottom: number, right: number, top: number];
  readonly capHeight: number;
  readonly italicAngle: number;
  lineHeight(): Pick<Font, "ascent" | "descent">;
  glyphOf(codePoint: number): number | undefined;
  advanceOf(glyph: number): number;
  /** Returns a TrueType or bare CFF font with these glyphs, which keep their ids. They must be in rising order. */
  subset(glyphs: readonly number[]): Buffer;
}

/** Word applies neither unless the text asks for it. */
export interface Features {
  kerning: boolean;
  ligatures: boolean;
  /** The glyphs still come from left to right. */
  rightToLeft?: boolean;
}

/** A text as the glyphs of one font. */
export interface Shaped {
  readonly text: string;
  readonly width: number;
  readonly glyphs: readonly Glyph[];
}

export interface Glyph {
  id: number;
  /** The characters that it stands for. Empty for the later glyphs of one character. */
  text: string;
  advance: number;
  /** How far it is moved right and up from its place, as an accent is. */
  dx: number;
  dy: number;
}

/** A font as a text uses it. A family without a bold or an italic face has them imitated. */
export interface Face {
  font: Font;
  imitatesBold: boolean;
  imitatesItalic: boolean;
}
