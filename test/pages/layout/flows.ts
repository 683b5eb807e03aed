// Builds flows in a compact notation. Their font makes every letter 5 points wide and every line 10 points high.
import { layOut } from "../../../src/pages/layout/lay-out.js";

const font = {
  name: "Even",
  ascent: 0.8,
  descent: 0.2,
  lineGap: 0,
  underline: { offset: 0.1, thickness: 0.05 },
  strikeout: { offset: -0.3, thickness: 0.05 },
  shape: (text) => ({ text, width: [...text].length / 2, glyphs: [...text].map((letter) => ({ text: letter })) }),
};
export const STYLE = { font, size: 10, colour: "000000", letterSpacing: 0, stretch: 1, rise: 0 };
export const sides = (length) => ({ top: length, right: length, bottom: length, left: length });

export const TAB = { type: "tab", style: STYLE };
export const lineBreak = (kind = "line") => ({ type: "break", kind, style: STYLE });
export const bookmark = (name) => ({ type: "bookmark", name });
export const pageField = (counts, more = {}) => ({ type: "pageField", counts, fallback: "?", style: STYLE, ...more });
export const note = (...blocks) => ({ type: "footnote", blocks: blocks.map(block) });

export function p(content, style = {}) {
  return {
    type: "paragraph",
    inlines: [content].flat().map((one) => (typeof one === "string" ? { type: "text", text: one, style: STYLE } : one)),
    mark: STYLE,
    style: {
      name: "Normal",
      align: "left",
      indentLeft: 0,
      indentRight: 0,
      indentFirst: 0,
      spaceBefore: 0,
      spaceAfter: 0,
      lineSpacing: { rule: "multiple", value: 1 },
      tabs: [],
      ...style,
    },
  };
}
const block = (content) => (content.type === "paragraph" || content.type === "table" ? content : p(content));

/** A paragraph of so many lines: `a1`, `a2` and so on. */
export const lines = (name, count, style = {}) =>
  p(
    Array.from({ length: count }, (_, index) => [lineBreak(), `${name}${index + 1}`])
      .flat()
      .slice(1),
    style,
  );

export const placement = (more = {}) => ({
  x: 0,
  xFrom: "column",
  y: 0,
  yFrom: "paragraph",
  wrap: "both",
  distance: sides(0),
  order: 0,
  staysInCell: true,
  isBehindText: false,
  ...more,
});
export const float = (width, height, more = {}, parts = []) => ({
  type: "float",
  graphic: { width, height, parts },
  placement: placement(more),
});

export const cell = (blocks, { style = {}, ...more } = {}) => ({
  blocks: [blocks].flat().map(block),
  columnSpan: 1,
  rowSpan: 1,
  style: { margins: sides(0), borders: {}, verticalAlign: "top", ...style },
  ...more,
});
export const row = (cells, more = {}) => ({
  cells: cells.map((one, column) => ({ column, ...(one.blocks ? one : cell(one)) })),
  height: 0,
  maySplit: true,
  ...more,
});
export const table = (columns, rows, more = {}) => ({
  type: "table",
  location: "a table",
  columns,
  align: "left",
  indent: 0,
  rows: rows.map((one) => (one.cells ? one : row(one))),
  ...more,
});

/** A page has room for ten lines of twenty letters, inside margins of 20 points. */
export const section = (blocks, more = {}) => ({
  start: "nextPage",
  width: 140,
  height: 140,
  margins: sides(20),
  headerDistance: 5,
  footerDistance: 5,
  headers: {},
  footers: {},
  columns: [{ x: 0, width: 100 }],
  verticalAlign: "top",
  formatPageNumber: String,
  blocks: blocks.map(block),
  ...more,
});
export const laidOut = (...sections) =>
  layOut({ sections, habits: { tabWidth: 30, isWord2013: true }, noteSeparator: [] });

/** Each word in the order of drawing, with its place from the margins and the top of its line. */
export function wordsOn({ items }, dx = -20, dy = -20) {
  return items.flatMap((item) => {
    if (item.type === "frame") return wordsOn(item, dx + item.x, dy + item.y);
    if (item.type !== "text") return [];
    return item.words.map(({ text }, index) => ({ text, x: dx + item.starts[index], y: dy + item.y - 8 }));
  });
}

/** The text of each line of each page. Words that do not touch get a "|" between them. */
export function pagesOf(...sections) {
  return [...laidOut(...sections).pages()].map((page) => {
    const words = wordsOn(page).sort((one, other) => one.y - other.y || one.x - other.x);
    const joined = words.map(({ text, x, y }, index) => {
      const before = words[index - 1];
      if (!before) return text;
      return before.y < y ? `\n${text}` : before.x + 5 * before.text.length < x ? `|${text}` : text;
    });
    return joined.join("").split("\n");
  });
}

export function placesOf(...sections) {
  const words = [...laidOut(...sections).pages()].flatMap((page) => wordsOn(page)).filter(({ text }) => text !== " ");
  return Object.fromEntries(words.map(({ text, x, y }) => [text, [x, y]]));
}
