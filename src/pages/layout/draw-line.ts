import type { TextStyle } from "../flow.js";
import type { Item, Link, TextItem } from "../frames.js";
import { drawBox } from "./draw-borders.js";
import { lastVisible } from "./fit-line.js";
import type { Line } from "./next-line.js";
import { widthOf, type Piece } from "./piece.js";

const DASHES = { dotted: [1, 1.5], dashed: [4, 2.5] };

/** Adds the items of a line. `right` is where its room ends. */
export function drawLine(pieces: readonly Piece[], line: Line, right: number, items: Item[]): void {
  let end = lastVisible(pieces, line.start, line.end) + 1;
  // Spaces at a paragraph's end may be underlined to make a blank, but those at which a line wraps show nothing.
  if (line.end === pieces.length) {
    end = Math.max(end, line.start);
    while (end < line.end && pieces[end]!.x + pieces[end]!.width <= right) end++;
  }
  for (let start = line.start; start < end;) {
    const { style } = pieces[start]!;
    const link = linkOf(pieces[start]!);
    let next = start + 1;
    while (next < end && pieces[next]!.style === style && linkOf(pieces[next]!) === link) next++;
    drawRun(pieces, start, next, line, items);
    start = next;
  }
}

function linkOf({ source }: Piece): Link | undefined {
  return source.type === "float" ? undefined : (source as { link?: Link }).link;
}

/** Draws neighbours of one style and one link. */
function drawRun(pieces: readonly Piece[], start: number, end: number, line: Line, items: Item[]): void {
  const { style, x } = pieces[start]!;
  const { font, size, background, border, underline, strike } = style;
  const y = line.baseline - style.rise;
  const width = pieces[end - 1]!.x + pieces[end - 1]!.width - x;
  if (width > 0 && (background || border)) {
    const box = { x, y: y - font.ascent * size, width, height: (font.ascent + font.descent) * size };
    if (background) items.push({ type: "rectangle", ...box, colour: background });
    if (border) drawBox(box, { top: border, right: border, bottom: border, left: border }, items);
  }

  const text: TextItem = { type: "text", y, ink: style, words: [], starts: [] };
  for (let index = start; index < end; index++) {
    const piece = pieces[index]!;
    if (piece.shaped && (piece.kind !== "softHyphen" || index === line.end - 1)) {
      text.words.push(piece.shaped);
      text.starts.push(piece.x);
    } else if (piece.leader) addLeader(piece, text);
    else if (piece.drawn)
      items.push({ type: "frame", x: piece.x, y: y - piece.drawn.height, items: piece.drawn.items });
  }
  if (text.words.length > 0) items.push(text);

  if (underline?.kind === "words") {
    for (const word of pieces.slice(start, end))
      if (word.kind === "word") drawUnderline(style, word.x, word.width, y, items);
  } else if (underline && width > 0) drawUnderline(style, x, width, y, items);
  if (strike && width > 0) {
    const stroke = { width: font.strikeout.thickness * size, colour: style.colour };
    for (const shift of strike === "double" ? [-stroke.width, stroke.width] : [0]) {
      const middle = y + font.strikeout.offset * size + shift;
      items.push({ type: "rule", x1: x, y1: middle, x2: x + width, y2: middle, stroke });
    }
  }
  const link = linkOf(pieces[start]!);
  if (link && width > 0) items.push({ type: "link", x, y: line.top, width, height: line.bottom - line.top, link });
}

function addLeader({ leader, style, x, width }: Piece, text: TextItem): void {
  const step = widthOf(style.font.shape(leader!, style), style);
  const count = step > 0 ? Math.floor(width / step) : 0;
  if (count < 1) return;
  text.words.push(style.font.shape(leader!.repeat(count), { kerning: false, ligatures: false }));
  text.starts.push(x + width - count * step);
}

function drawUnderline({ font, size, underline }: TextStyle, x: number, width: number, y: number, items: Item[]): void {
  const { kind, colour } = underline!;
  const thickness = font.underline.thickness * size * (kind === "thick" ? 2 : kind === "double" ? 0.7 : 1);
  const dashes = kind === "dotted" || kind === "dashed" ? DASHES[kind].map((dash) => dash * thickness) : undefined;
  for (const shift of kind === "double" ? [0, 2 * thickness] : [0]) {
    const middle = y + font.underline.offset * size + shift;
    items.push({
      type: "rule",
      x1: x,
      y1: middle,
      x2: x + width,
      y2: middle,
      stroke: { width: thickness, colour, dashes },
    });
  }
}
