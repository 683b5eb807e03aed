import type { Paragraph, TextStyle } from "../flow.js";
import type { Area } from "./area.js";
import { fitLine, type Gap } from "./fit-line.js";
import { bottomOfObstacles, gapsBeside } from "./obstacles.js";
import type { Piece } from "./piece.js";

/** Some pieces of a paragraph at their height in an area. */
export interface Line {
  start: number;
  end: number;
  top: number;
  baseline: number;
  /** Of its letters. It has to fit on the page only down to here. */
  bottom: number;
  /** Where the next line starts. */
  next: number;
}

/** Fits the line that starts with a piece, at `y` or as near below as obstacles allow. */
export function nextLine(paragraph: Paragraph, pieces: Piece[], start: number, y: number, area: Area): Line {
  const { style } = paragraph;
  const whole: Gap = {
    left: style.indentLeft + (start === 0 ? style.indentFirst : 0),
    right: area.width - style.indentRight,
    isNarrowed: false,
  };
  if (!area.surroundings?.obstacles.size)
    return measure(paragraph, pieces, start, fitLine(pieces, start, whole, style, area), y);

  let top = y;
  let height = measure(paragraph, pieces, start, Math.min(start + 1, pieces.length), 0).bottom;
  for (;;) {
    const gaps = gapsBeside(area, whole, top, height);
    let end = start;
    for (const gap of gaps)
      if (end === start || !isBreak(pieces[end - 1]!)) end = fitLine(pieces, end, gap, style, area);
    const line = measure(paragraph, pieces, start, end, top);
    const isEmpty = gaps.length === 0 || (end === start && start < pieces.length);
    if (isEmpty) top = bottomOfObstacles(area, top, height, "nearest");
    else if (line.bottom - top > height + 1) height = line.bottom - top;
    else {
      const closing = pieces[end - 1]?.source;
      if (closing?.type === "break" && closing.kind === "clear")
        line.next = Math.max(line.next, bottomOfObstacles(area, top, height, "farthest"));
      return line;
    }
  }
}

function isBreak({ kind }: Piece): boolean {
  return kind === "break";
}

/** Spaces and tabs give a line no height, and the paragraph's mark does so only for an empty one. */
function measure(paragraph: Paragraph, pieces: readonly Piece[], start: number, end: number, top: number): Line {
  let ascent = 0;
  let descent = 0;
  let graphicHeight = 0;
  let counted: TextStyle | undefined;
  const count = (style: TextStyle): void => {
    const { font, rise, fullSize } = style;
    const size = fullSize ?? style.size;
    const shift = fullSize ? 0 : rise;
    ascent = Math.max(ascent, (font.ascent + font.lineGap) * size + shift);
    descent = Math.max(descent, font.descent * size - shift);
    counted = style;
  };
  for (let index = start; index < end; index++) {
    const { kind, style, drawn } = pieces[index]!;
    if (drawn) graphicHeight = Math.max(graphicHeight, drawn.height + style.rise);
    else if (kind === "word" && style !== counted) count(style);
  }
  const hasText = counted !== undefined;
  if (!hasText) count(end > start && isBreak(pieces[end - 1]!) ? pieces[end - 1]!.style : paragraph.mark);

  const textHeight = ascent + descent;
  if (graphicHeight > ascent) {
    ascent = graphicHeight;
    if (!hasText && graphicHeight > textHeight) descent = 0;
  }
  const natural = ascent + descent;
  const { lineSpacing, gridPitch } = paragraph.style;
  const { rule, value } = lineSpacing;
  const line = (above: number, height: number, below = 0): Line => {
    return { start, end, top, baseline: top + above, bottom: top + height, next: top + height + below };
  };
  if (rule === "exact") return line(value * 0.8, value);
  if (gridPitch) {
    const snapped = Math.ceil(natural / gridPitch - 0.001) * gridPitch;
    const height = Math.max(snapped, rule === "multiple" ? gridPitch * value : value);
    return line(ascent + (height - natural) / 2, height);
  }
  if (rule === "atLeast") return line(Math.max(ascent, value - descent), Math.max(natural, value));
  const extra = textHeight * (value - 1);
  return extra >= 0 || graphicHeight > 0
    ? line(ascent, natural, Math.max(extra, 0))
    : line(ascent + extra, natural + extra);
}
