import type { Inline, TextStyle } from "../flow.js";
import type { Shaped } from "../fonts/font.js";
import type { Item } from "../frames.js";

/** The least that a line is made of: a word in one style, a space, a tab, a break, a graphic, or a mark without width. */
export class Piece {
  /** Its place in the line that it was last fitted into. */
  x = 0;
  /** Of a word or a space, and of the hyphen that a soft one turns into. */
  shaped: Shaped | undefined = undefined;
  /** Of a graphic. */
  drawn: Drawn | undefined = undefined;
  /** Of a tab, once it has found its stop. */
  leader: string | undefined = undefined;
  mayStartLine = false;
  /** True for East Asian text, which justifying pulls apart like spaces. */
  isIdeographic = false;

  constructor(
    readonly kind: "word" | "space" | "softHyphen" | "tab" | "break" | "graphic" | "mark",
    readonly source: Inline,
    readonly style: TextStyle,
    public width = 0,
  ) {}
}

/** A graphic whose text is laid out. */
export interface Drawn {
  width: number;
  height: number;
  items: Item[];
}

export function textPiece(kind: "word" | "space", text: string, source: Inline, style: TextStyle): Piece {
  const shaped = style.font.shape(text, style);
  const piece = new Piece(kind, source, style, widthOf(shaped, style));
  piece.shaped = shaped;
  return piece;
}

export function widthOf({ width, glyphs }: Shaped, { size, stretch, letterSpacing }: TextStyle): number {
  return width * size * stretch + glyphs.length * letterSpacing;
}
