import type { Block, Float, Paragraph } from "../flow.js";
import type { Item } from "../frames.js";
import type { Area, Cursor } from "./area.js";
import { cutIntoPieces } from "./cut-into-pieces.js";
import { drawBorder, drawBox, roomOf } from "./draw-borders.js";
import { drawGraphic } from "./draw-graphic.js";
import { drawLine } from "./draw-line.js";
import { nextLine, type Line } from "./next-line.js";
import { addObstacle } from "./obstacles.js";
import { sharesBox, spaceBefore } from "./paragraph-spacing.js";
import type { Piece } from "./piece.js";
import { placeFloat } from "./place-float.js";

/** A footnote may start with this little room, and go on on the next page. */
const LEAST_OF_A_NOTE = 36;

/** Places as many lines of a paragraph as fit. Returns where it goes on, or undefined when it has ended. */
export function placeParagraph(
  paragraph: Paragraph,
  next: Block | undefined,
  from: Cursor,
  area: Area,
): Cursor | undefined {
  const { style } = paragraph;
  const { pieces, start } = from.paragraph ?? { pieces: cutIntoPieces(paragraph, area), start: 0 };
  const isJoinedAbove = sharesBox(paragraph, area.previous);
  const top = area.y + (from.paragraph ? 0 : spaceBefore(paragraph, area));
  const textTop = top + roomOf(isJoinedAbove ? style.borders?.between : style.borders?.top);
  const bottomRoom = style.borders && !sharesBox(paragraph, next) ? roomOf(style.borders.bottom) : 0;
  // Word measures a float from above the paragraph's own space before.
  const anchorTop = Math.min(top, area.y + (area.previous?.style.spaceAfter ?? 0));

  const hasMarks = pieces.some(isMark);
  if (hasMarks) addObstacles(pieces, start, anchorTop, area);
  const { lines, fitting } = fitLines(paragraph, pieces, start, textTop, bottomRoom, area);
  const count = linesToKeep(paragraph, lines, fitting, isLast(lines[fitting - 1], pieces), area);
  if (count === 0) return from;
  if (fitting === 0) pullUp(lines[0]!, area);
  const last = lines[count - 1]!;
  const isWhole = isLast(last, pieces);
  const bottom = last.next + (isWhole ? bottomRoom : 0);

  if (style.borders || style.shading) {
    const boxTop = isJoinedAbove && area.previous!.style.shading === style.shading ? area.y : top;
    drawDecoration(paragraph, { top: boxTop, bottom, isJoinedAbove, isClosed: isWhole && bottomRoom > 0 }, area);
  }
  if (start === 0 && style.outlineLevel !== undefined) addHeading(paragraph, top, area.items);
  for (let index = 0; index < count; index++) {
    const line = lines[index]!;
    drawLine(pieces, line, area.width - style.indentRight, area.items);
    if (hasMarks) placeMarks(pieces, line, anchorTop, area);
  }
  for (const { align, position: x } of style.tabs)
    if (align === "bar") drawBorder({ width: 0.5, colour: "000000", space: 0 }, x, top, x, bottom, area.items);

  area.y = bottom;
  area.count += count;
  area.previous = paragraph;
  area.endedBy = breakAfter(last, pieces);
  return isWhole ? undefined : { block: from.block, paragraph: { pieces, start: last.end } };
}

/** A line that must be placed stays on its page, whatever space or obstacle has pushed it down. */
function pullUp(line: Line, { y, height }: Area): void {
  const shift = Math.max(0, Math.min(line.bottom - height, line.top - y));
  for (const edge of ["top", "baseline", "bottom", "next"] as const) line[edge] -= shift;
}

function isMark({ kind }: Piece): boolean {
  return kind === "mark";
}

function breakAfter({ start, end }: Line, pieces: readonly Piece[]): Area["endedBy"] {
  const closing = end > start ? pieces[end - 1]!.source : undefined;
  return closing?.type === "break" && (closing.kind === "page" || closing.kind === "column") ? closing.kind : undefined;
}

/** An empty line follows a line break at a paragraph's end, but the paragraph's mark stays with a page break. */
function isLast(line: Line | undefined, pieces: readonly Piece[]): boolean {
  if (!line || line.end < pieces.length) return false;
  return line.end === line.start || pieces[line.end - 1]!.kind !== "break" || breakAfter(line, pieces) === "page";
}

/** The lines that fit, and up to two more, which tell whether a widow would be left. */
function fitLines(
  paragraph: Paragraph,
  pieces: Piece[],
  start: number,
  top: number,
  bottomRoom: number,
  area: Area,
): { lines: Line[]; fitting: number } {
  const lines: Line[] = [];
  let fitting = 0;
  let { limit } = area;
  for (;;) {
    const above = lines.at(-1);
    const line = nextLine(paragraph, pieces, above?.end ?? start, above?.next ?? top, area);
    const notes = heightOfNotes(pieces, line, area);
    const ends = isLast(line, pieces);
    const bottom = line.bottom + (ends ? bottomRoom : 0);
    if (fitting === lines.length && bottom + Math.min(notes, LEAST_OF_A_NOTE) <= limit) fitting++;
    limit -= notes;
    lines.push(line);
    if (ends || lines.length >= fitting + 2 || breakAfter(line, pieces)) return { lines, fitting };
  }
}

function linesToKeep(
  { style }: Paragraph,
  lines: readonly Line[],
  fitting: number,
  isWhole: boolean,
  area: Area,
): number {
  if (isWhole || fitting === lines.length) return fitting;
  let count = style.keepsLines && !area.isForced ? 0 : fitting;
  if (style.avoidsWidows) {
    if (lines.length - count === 1) count--;
    if (count === 1) count = 0;
  }
  return area.isForced && count <= 0 ? Math.max(fitting, 1) : Math.max(count, 0);
}

function heightOfNotes(pieces: readonly Piece[], { start, end }: Line, area: Area): number {
  let height = 0;
  for (let index = start; index < end; index++) {
    const { source } = pieces[index]!;
    if (source.type === "footnote") height += area.sheet.noteHeight(source, area.reserved + height === 0);
  }
  return height;
}

/** Text flows around a float from the paragraph's first line on, wherever in it the float is anchored. */
function addObstacles(pieces: readonly Piece[], start: number, top: number, area: Area): void {
  for (const { source } of pieces.slice(start)) {
    if (source.type !== "float" || source.placement.wrap === "none") continue;
    const { placement } = source;
    const place = placeFloat(
      drawGraphic(source.graphic, area.sheet),
      placement,
      { x: 0, paragraphTop: top, lineTop: top },
      area,
    );
    addObstacle(area, source, { ...place, placement });
  }
}

function placeMarks(pieces: readonly Piece[], line: Line, paragraphTop: number, area: Area): void {
  for (let index = line.start; index < line.end; index++) {
    const { source, x } = pieces[index]!;
    if (source.type === "footnote") area.addNote(source);
    else if (source.type === "float") addFloat(source, x, paragraphTop, line.top, area);
    else if (source.type === "bookmark") {
      area.bookmarks.push(source.name);
      area.items.push({ type: "target", x, y: line.top, name: source.name });
    }
  }
}

function addFloat(float: Float, anchorX: number, paragraphTop: number, lineTop: number, area: Area): void {
  const { placement, link } = float;
  const drawn = drawGraphic(float.graphic, area.sheet);
  const { x, y, width, height } =
    area.surroundings?.obstacles.get(float) ??
    placeFloat(drawn, placement, { x: anchorX, paragraphTop, lineTop }, area);
  const items: Item[] = link ? [...drawn.items, { type: "link", x: 0, y: 0, width, height, link }] : drawn.items;
  area.floats.push({ frame: { type: "frame", x, y, items }, placement });
}

function addHeading({ inlines, style }: Paragraph, y: number, items: Item[]): void {
  const words = inlines.map((inline) => (inline.type === "text" ? inline.text : inline.type === "bookmark" ? "" : " "));
  const title = words.join("").replaceAll("\u00ad", "").replace(/\s+/g, " ").trim();
  if (title) items.push({ type: "target", x: 0, y, heading: { title, level: style.outlineLevel! } });
}

/** The shading and the borders. At the sides they stand outside the indents. */
function drawDecoration(
  { style }: Paragraph,
  { top, bottom, isJoinedAbove, isClosed }: { top: number; bottom: number; isJoinedAbove: boolean; isClosed: boolean },
  { width, items }: Area,
): void {
  const { borders = {}, shading } = style;
  const sides = {
    ...borders,
    top: isJoinedAbove ? borders.between : borders.top,
    bottom: isClosed ? borders.bottom : undefined,
  };
  const x = style.indentLeft + Math.min(style.indentFirst, 0) - (borders.left?.space ?? 0);
  const y = top + (sides.top?.width ?? 0);
  const right = width - style.indentRight + (borders.right?.space ?? 0);
  const box = { x, y, width: right - x, height: bottom - (sides.bottom?.width ?? 0) - y };
  if (shading) items.push({ type: "rectangle", ...box, colour: shading });
  drawBox(box, sides, items);
}
