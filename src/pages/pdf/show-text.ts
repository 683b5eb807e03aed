import type { TextItem } from "../frames.js";
import type { ContentStream } from "./content-stream.js";
import type { EmbeddedFont } from "./embedded-font.js";
import { textString } from "./syntax.js";

/** How many points a glyph may stand from its place before that is corrected. */
const TOLERANCE = 0.03;

/** Writes a line's glyphs, from the start of its first word on. Places count in thousandths of the font's size. */
export function showText(out: ContentStream, { ink, words, starts }: TextItem, font: EmbeddedFont): void {
  const unitsAPoint = 1000 / (ink.size * ink.stretch);
  const spacing = ink.letterSpacing * unitsAPoint;
  const tolerance = Math.max(1, TOLERANCE * unitsAPoint);
  // Where a reader, which knows only the font's rounded widths, puts the next glyph.
  let pen = 0;
  out.write("[(");
  for (let index = 0; index < words.length; index++) {
    let place = (starts[index]! - starts[0]!) * unitsAPoint;
    for (const glyph of words[index]!.glyphs) {
      const excess = pen - place - glyph.dx * 1000;
      if (Math.abs(excess) > tolerance) {
        out.write(")");
        out.number(Math.round(excess));
        out.write("(");
        pen -= Math.round(excess);
      }
      const meansItsText = font.use(glyph);
      if (meansItsText && glyph.dy === 0) out.glyph(glyph.id);
      else showApart(out, glyph.id, glyph.dy * ink.size, meansItsText ? undefined : glyph.text);
      pen += font.glyphs.widthOf(glyph.id) + spacing;
      place += glyph.advance * 1000 + spacing;
    }
  }
  out.write(")]TJ\n");
}

/** For a glyph that is raised, or that stands for other characters here than elsewhere, as a no-break space does. */
function showApart(out: ContentStream, id: number, rise: number, actualText: string | undefined): void {
  out.write(")]TJ ");
  if (actualText !== undefined) out.write(`/Span<</ActualText${textString(actualText)}>>BDC `);
  out.number(rise);
  out.write("Ts(");
  out.glyph(id);
  out.write(actualText === undefined ? ")Tj 0 Ts[(" : ")Tj 0 Ts EMC[(");
}
