import type { FtlSegment } from "./lex-ftl.js";

type TextRange = [start: number, end: number];

/** A piece with its lines, and with what is left of it so far. */
interface TrimmedSegment {
  piece: FtlSegment;
  firstLine: number;
  lastLine: number;
  start: number;
  end: number;
  /** For a macro or a capture, which counts as one silent item from outside: the index of its other tag. */
  partner?: number;
}

const SILENT = new Set(["assign", "local", "global", "setting", "comment", "ftl"]);
const BREAK = /\r\n?|\n/g;

const tagName = (item: TrimmedSegment | undefined): string | undefined =>
  item?.piece.type === "tag" ? item.piece.tag.name : undefined;
const afterLastBreak = (text: string): number => Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
const afterFirstBreak = (text: string): number => /^[^\r\n]*(?:\r\n?|\n)/.exec(text)?.[0].length ?? 0;
const isBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);

/**
 * The stretches of text that FreeMarker removes, in order. A line that holds only tags loses its indentation and its
 * line break; `<#t>`, `<#lt>`, `<#rt>` and `<#nt>` overrule that for their line.
 */
export function strippedWhitespace(source: string, pieces: readonly FtlSegment[], automatic: boolean): TextRange[] {
  const items = itemsOf(source, pieces);
  const textOf = ({ start, end }: TrimmedSegment): string => source.slice(start, end);
  const trims = new Set(items.map((item) => `${tagName(item)} ${item.firstLine}`));
  const lineHas = (line: number, ...names: string[]): boolean => names.some((name) => trims.has(`${name} ${line}`));

  /** Blank text between two things that print nothing. */
  const isIgnorable = (index: number): boolean => {
    const text = textOf(items[index]!);
    return text === "" || (isSilent(items[index - 1], "close") && isSilent(items[index + 1], "open") && isBlank(text));
  };

  /** True when something is printed on the same line, before the item or after it. */
  const sharesLine = (index: number, step: 1 | -1): boolean => {
    const line = step > 0 ? items[index]!.lastLine : items[index]!.firstLine;
    for (
      let at = index + step;
      items[at] && (step > 0 ? items[at]!.firstLine : items[at]!.lastLine) === line;
      at += step
    ) {
      const item = items[at]!;
      if (item.piece.type === "print") return true;
      if (item.partner !== undefined && Math.sign(item.partner - at) === step) at = item.partner;
      if (item.piece.type !== "text" || isIgnorable(at)) continue;
      const text = textOf(item);
      const onLine = step > 0 ? text.slice(0, afterFirstBreak(text)) : text.slice(afterLastBreak(text));
      if (afterLastBreak(text) === 0 || !isBlank(onLine)) return true;
    }
    return false;
  };

  const stretches: TextRange[] = [];
  for (const [index, item] of items.entries()) {
    if (item.piece.type !== "text") continue;
    const { start, end, firstLine, lastLine } = item;
    const text = textOf(item);
    const head = text.slice(0, afterFirstBreak(text));
    const startsLine = head !== "" || start === 0 || /[\r\n]/.test(source[start - 1]!);
    const tail = startsLine ? text.slice(afterLastBreak(text)) : "";
    // FreeMarker leaves the very first text alone.
    const strips = automatic && index > 0;
    if (lineHas(firstLine, "t", "rt") && index > 0)
      stretches.push([start + head.trimEnd().length, start + head.length]);
    else if (strips && !lineHas(firstLine, "nt") && isBlank(head) && head && !sharesLine(index, -1))
      item.start += head.length;
    if (lineHas(lastLine, "t", "lt")) stretches.push([end - tail.length, end - tail.trimStart().length]);
    else if (strips && !lineHas(lastLine, "nt") && isBlank(tail) && tail && !sharesLine(index, 1))
      item.end -= tail.length;
    if (automatic && items.length > 1 && isIgnorable(index)) item.start = item.end;
    stretches.push([start, item.start], [item.end, end]);
  }
  return stretches.filter(([start, end]) => start < end).sort(([a], [b]) => a - b);
}

function isSilent(item: TrimmedSegment | undefined, edge: "open" | "close"): boolean {
  if (item?.piece.type !== "tag") return item === undefined;
  const { name, role } = item.piece.tag;
  return role === "single" ? SILENT.has(name) : name === "macro" && role === edge;
}

function itemsOf(source: string, pieces: readonly FtlSegment[]): TrimmedSegment[] {
  const items: TrimmedSegment[] = [];
  const open: number[] = [];
  let line = 1;
  for (const piece of pieces) {
    const { start, end } = piece;
    const firstLine = line;
    line += source.slice(start, end).match(BREAK)?.length ?? 0;
    const item: TrimmedSegment = {
      piece,
      start,
      end,
      firstLine,
      lastLine: /[\r\n]/.test(source[end - 1]!) ? line - 1 : line,
    };
    const index = items.push(item) - 1;
    if (piece.type !== "tag" || !(piece.tag.name === "macro" || SILENT.has(piece.tag.name))) continue;
    if (piece.tag.role === "open") open.push(index);
    else if (piece.tag.role === "close" && open.length > 0) {
      item.partner = open.pop()!;
      items[item.partner]!.partner = index;
    }
  }
  return items;
}
