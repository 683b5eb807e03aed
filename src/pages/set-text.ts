// Sets plain text, in any script and direction, within a box of fixed size.
import bidiFactory from "bidi-js";
import { LineBreaker } from "linebreak";
import type { FontLibrary, FontRequest } from "./fonts/font-library.js";
import type { Face, Shaped } from "./fonts/font.js";
import type { Colour, TextItem } from "./frames.js";

export interface TextLook {
  font: FontRequest;
  colour: Colour;
  /** Text that does not fit is made smaller. */
  largestSize: number;
  /** Right-to-left text starts on the right. */
  align: "start" | "center" | "right";
  /** "line" centres one line in the height, "lines" wraps from the top, and a number gives so many cells, one a character. */
  layout: "line" | "lines" | number;
}

export interface SetText {
  items: TextItem[];
  fits: boolean;
  /** The characters that no font has. */
  missing: string;
}

/** Glyphs of one face and one direction. */
interface Run {
  face: Face;
  shaped: Shaped;
}

interface Line {
  /** From left to right. */
  runs: Run[];
  /** As a share of the size. */
  width: number;
  isRightToLeft: boolean;
}

const SMALLEST_SIZE = 6;
const SIZE_STEP = 0.5;
const LINE_HEIGHT = 1.15;
/** How far the baseline lies below the middle of a line, as a share of the size. */
const BASELINE = 0.33;
const bidi = (bidiFactory as unknown as typeof bidiFactory.default)();
const CHARACTERS = new Intl.Segmenter();

export function setText(text: string, width: number, height: number, look: TextLook, fonts: FontLibrary): SetText {
  const { layout, align, colour } = look;
  const missing = new Set<string>();

  function shapeLine(line: string, isRightToLeft: boolean): Line {
    const runs = directedRuns(line, isRightToLeft).flatMap(({ text, rightToLeft }) => {
      const pieces = fonts.split(text, look.font).map(({ text, face, isMissing }) => {
        if (isMissing) missing.add(text);
        return { face, shaped: face.font.shape(text, { kerning: false, ligatures: rightToLeft, rightToLeft }) };
      });
      return rightToLeft ? pieces.reverse() : pieces;
    });
    return { runs, isRightToLeft, width: runs.reduce((sum, { shaped }) => sum + shaped.width, 0) };
  }

  function linesAt(size: number): Line[] {
    if (typeof layout === "number")
      return Array.from(CHARACTERS.segment(text), ({ segment }) => shapeLine(segment, false));
    return (layout === "line" ? [text.replaceAll("\n", " ")] : text.split("\n")).flatMap((paragraph) => {
      const isRightToLeft = bidi.getEmbeddingLevels(paragraph).paragraphs[0]?.level === 1;
      const fits = (line: string): boolean => shapeLine(line, isRightToLeft).width * size <= width;
      return (layout === "line" ? [paragraph] : wrap(paragraph, fits)).map((line) => shapeLine(line, isRightToLeft));
    });
  }

  const room = typeof layout === "number" ? width / layout : width;
  const capacity = (size: number): number =>
    typeof layout === "number" ? layout : Math.max(1, Math.floor(height / size / LINE_HEIGHT));
  const fitAt = (lines: Line[], size: number): boolean =>
    lines.length <= capacity(size) && lines.every((line) => line.width * size <= room);

  let size = Math.max(Math.min(look.largestSize, height), Math.min(look.largestSize, SMALLEST_SIZE));
  let lines = linesAt(size);
  while (!fitAt(lines, size) && size - SIZE_STEP >= SMALLEST_SIZE) {
    size -= SIZE_STEP;
    lines = linesAt(size);
  }

  const items = lines.flatMap(({ runs, width: share, isRightToLeft }, index) => {
    const slack = Math.max(0, room - share * size);
    const isOnRight = align === "right" || (align === "start" && isRightToLeft);
    let x = align === "center" ? slack / 2 : isOnRight ? slack : 0;
    if (typeof layout === "number") x = index * room + slack / 2;
    const middle = layout === "lines" ? Math.min(size * LINE_HEIGHT, height) * (index + 0.5) : height / 2;
    return runs.map(({ face, shaped }): TextItem => {
      const ink = { ...face, size, colour, letterSpacing: 0, stretch: 1 };
      const start = x;
      x += shaped.width * size;
      return { type: "text", y: middle + size * BASELINE, ink, words: [shaped], starts: [start] };
    });
  });
  return { items, fits: fitAt(lines, size), missing: [...missing].join("") };
}

/** The stretches of a line that have one direction, from left to right. Each keeps its characters in reading order. */
function directedRuns(line: string, isRightToLeft: boolean): { text: string; rightToLeft: boolean }[] {
  const embedding = bidi.getEmbeddingLevels(line, isRightToLeft ? "rtl" : "ltr");
  const runs: { start: number; end: number; level: number }[] = [];
  for (const at of bidi.getReorderedIndices(line, embedding)) {
    const level = embedding.levels[at]!;
    const last = runs.at(-1);
    if (last?.level === level && at === last.end) last.end++;
    else if (last?.level === level && at === last.start - 1) last.start--;
    else runs.push({ start: at, end: at + 1, level });
  }
  return runs.map(({ start, end, level }) => ({ text: line.slice(start, end), rightToLeft: level % 2 === 1 }));
}

/** A word that is longer than a line gets a line of its own, which it overflows. */
function wrap(paragraph: string, fits: (line: string) => boolean): string[] {
  const lines: string[] = [];
  const breaker = new LineBreaker(paragraph);
  let start = 0;
  let end = 0;
  for (let found = breaker.nextBreak(); found; found = breaker.nextBreak()) {
    if (end > start && !fits(paragraph.slice(start, found.position).trimEnd())) {
      lines.push(paragraph.slice(start, end).trimEnd());
      start = end;
    }
    end = found.position;
  }
  return [...lines, paragraph.slice(start).trimEnd()];
}
