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
}

/** Word applies neither unless the text asks for it. */
export interface Features {
  kerning: boolean;
  ligatures: boolean;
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
