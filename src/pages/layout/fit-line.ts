import type { ParagraphStyle, Tab, TabStop } from "../flow.js";
import { TOLERANCE, type Area } from "./area.js";
import { textPiece, widthOf, type Piece } from "./piece.js";

/** The room for one stretch of a line. */
export interface Gap {
  left: number;
  right: number;
  /** True beside an obstacle, where a word that is too long waits for a wider gap in place of being cut. */
  isNarrowed: boolean;
}

/** A tab whose width depends on the text behind it. */
interface OpenTab {
  index: number;
  stop: TabStop;
}

/** Closing signs that may hang over the end of an East Asian line. */
const HANGING = /[、。，．]$/;
const graphemes = new Intl.Segmenter();

/** Places as many pieces as fit into a gap, aligns them, and returns the index of the first that is left. */
export function fitLine(pieces: Piece[], start: number, gap: Gap, style: ParagraphStyle, area: Area): number {
  let { left: x, right } = gap;
  let end = start;
  let lastBreak = start;
  let hasContent = false;
  let openTab: OpenTab | undefined;
  let afterTab = start;
  if (start === 0 && style.labelAlign) x -= labelWidth(pieces) / (style.labelAlign === "center" ? 2 : 1);

  for (; end < pieces.length; end++) {
    const piece = pieces[end]!;
    if (piece.mayStartLine && hasContent) lastBreak = end;
    if (piece.kind === "tab") {
      if (openTab) x += closeTab(pieces, openTab, end, right);
      openTab = undefined;
      const stop = nextStop(piece, x, style, area);
      right = Math.max(right, reachOf(stop, style, area));
      const isBeyond = stop.align === "left" && stop.position > right + TOLERANCE;
      if (isBeyond && hasContent && showsMore(pieces, end)) break;
      piece.leader = stop.leader;
      piece.width = stop.align === "left" ? Math.max(0, Math.min(stop.position, right) - x) : 0;
      if (stop.align !== "left") openTab = { index: end, stop };
      afterTab = end + 1;
    } else if (overflows(piece, x, right)) {
      if (lastBreak > start) end = lastBreak;
      else if (gap.isNarrowed) return start;
      else if (cutIntoLetters(pieces, end)) return fitLine(pieces, start, gap, style, area);
      if (end > start && hasContent) break;
    }
    piece.x = x;
    x += piece.width;
    hasContent ||= piece.kind !== "mark";
    if (piece.kind === "break") {
      end++;
      break;
    }
  }

  showHyphen(pieces, end);
  if (openTab && openTab.index < end) closeTab(pieces, openTab, end, right);
  if (style.align !== "left") align(pieces, { start, end, afterTab }, right, style, area);
  return end;
}

/** Tabs at a paragraph's end start no new line. */
function showsMore(pieces: readonly Piece[], index: number): boolean {
  return pieces.findLastIndex(({ kind }) => kind === "word" || kind === "graphic") > index;
}

function overflows(piece: Piece, x: number, right: number): boolean {
  if (x + piece.width <= right + TOLERANCE || (piece.kind !== "word" && piece.kind !== "graphic")) return false;
  const hangs = piece.isIdeographic && HANGING.test(piece.shaped!.text);
  return !hangs || x + piece.width - piece.style.size > right + TOLERANCE;
}

/** Replaces a word that is wider than its line with its letters. Returns false when it has only one. */
function cutIntoLetters(pieces: Piece[], index: number): boolean {
  const { shaped, source, style, mayStartLine } = pieces[index]!;
  const letters = Array.from(graphemes.segment(shaped?.text ?? ""), ({ segment }) => segment);
  if (letters.length < 2) return false;
  const cut = letters.map((letter) => textPiece("word", letter, source, style));
  cut[0]!.mayStartLine = mayStartLine;
  pieces.splice(index, 1, ...cut);
  return true;
}

function showHyphen(pieces: Piece[], end: number): void {
  const last = pieces[end - 1];
  if (last?.kind !== "softHyphen" || end === pieces.length) return;
  last.shaped = last.style.font.shape("-", last.style);
}

function labelWidth(pieces: readonly Piece[]): number {
  const end = pieces.findIndex(({ kind }) => kind === "tab");
  return pieces.slice(0, Math.max(end, 0)).reduce((total, { width }) => total + width, 0);
}

function nextStop(piece: Piece, x: number, style: ParagraphStyle, { width, sheet }: Area): TabStop {
  const { to } = piece.source as Tab;
  if (to) {
    const [left, right] = to.between === "margins" ? [0, width] : [style.indentLeft, width - style.indentRight];
    return { ...to, position: to.align === "left" ? left : to.align === "center" ? (left + right) / 2 : right };
  }
  const own = style.tabs.find(({ position, align }) => align !== "bar" && position > x + TOLERANCE);
  // A hanging indent is a stop too.
  const isIndentNext = style.indentLeft > x + TOLERANCE && style.indentLeft < (own?.position ?? Infinity);
  if (isIndentNext) return { position: style.indentLeft, align: "left" };
  const step = Math.max(sheet.habits.tabWidth, 1);
  return own ?? { position: (Math.floor((x + TOLERANCE) / step) + 1) * step, align: "left" };
}

/** A stop that was set beyond the right indent lets the line go on to the margin, and before Word 2013 past it. */
function reachOf(stop: TabStop, style: ParagraphStyle, { width, left, kind, sheet }: Area): number {
  if (stop.position <= width - style.indentRight || !style.tabs.includes(stop)) return -Infinity;
  const passesMargin = stop.position > width && !sheet.habits.isWord2013 && kind !== "cell";
  return passesMargin ? sheet.width - left : width;
}

/** Gives a tab its width, moves the pieces behind it, and returns that width. */
function closeTab(pieces: Piece[], { index, stop }: OpenTab, end: number, right: number): number {
  const tab = pieces[index]!;
  const length = Math.max(0, visibleEnd(pieces, index + 1, end) - tab.x);
  const before =
    stop.align === "center" ? length / 2 : stop.align === "decimal" ? decimalX(pieces, index, end) - tab.x : length;
  tab.width = Math.max(0, Math.min(stop.position - before, right - length) - tab.x);
  for (let next = index + 1; next < end; next++) pieces[next]!.x += tab.width;
  return tab.width;
}

/** The place of the last sign in the first number that is followed by one or two digits, or else that number's end. */
function decimalX(pieces: readonly Piece[], tab: number, end: number): number {
  const number = pieces.slice(tab + 1, end).find(({ shaped }) => /\d/.test(shaped?.text ?? ""));
  if (!number) return visibleEnd(pieces, tab, end);
  const { text } = number.shaped!;
  const whole = /^\D*\d+([.,']\d{3}(?!\d))*/.exec(text)![0];
  return number.x + widthOf(number.style.font.shape(whole, number.style), number.style);
}

/** Where the pieces end, less the spaces at their end. */
export function visibleEnd(pieces: readonly Piece[], start: number, end: number): number {
  const last = pieces[lastVisible(pieces, start, end)];
  return last ? last.x + last.width : (pieces[start]?.x ?? 0);
}

export function lastVisible(pieces: readonly Piece[], start: number, end: number): number {
  for (let index = end - 1; index >= start; index--) {
    const { kind } = pieces[index]!;
    if (kind !== "space" && kind !== "break" && kind !== "mark") return index;
  }
  return -1;
}

function align(
  pieces: Piece[],
  { start, end, afterTab }: { start: number; end: number; afterTab: number },
  right: number,
  style: ParagraphStyle,
  area: Area,
): void {
  const slack = right - visibleEnd(pieces, start, end);
  if (slack <= 0) return;
  if (style.align === "center" || style.align === "right") {
    for (let index = start; index < end; index++) pieces[index]!.x += style.align === "center" ? slack / 2 : slack;
    return;
  }
  const closing = pieces[end - 1]?.source;
  const isBroken = closing?.type === "break";
  const stretches = isBroken ? closing.kind === "line" && area.sheet.habits.stretchesBrokenLines : end < pieces.length;
  if (stretches || style.align === "distribute") spread(pieces, afterTab, lastVisible(pieces, start, end), end, slack);
}

/** Shares the slack among the spaces and East Asian letters between the first word and the last. */
function spread(pieces: Piece[], from: number, last: number, end: number, slack: number): void {
  let first = from;
  while (first < last && pieces[first]!.kind !== "word") first++;
  const grows = (index: number): boolean =>
    index < last && (pieces[index]!.kind === "space" || pieces[index]!.isIdeographic);
  let count = 0;
  for (let index = first; index < last; index++) if (grows(index)) count++;
  let shift = 0;
  for (let index = first; index < end && count > 0; index++) {
    pieces[index]!.x += shift;
    if (grows(index)) shift += slack / count;
  }
}
