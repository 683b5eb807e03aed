import { EMU_PER_POINT } from "../../drawingml/text-style.js";
import type { RowRole } from "./growing-shape.js";
import { ownHeight, tableHeight, type MeasuredCell, type MeasuredRow } from "./measured-table.js";

/** Of rows, and of columns too. PowerPoint repairs a table with more. */
export const MOST_LINES = 1000;
/** The most rows that move to the next slide to stay with the row after them. */
const MOST_MOVED = 3;
const FRAME_HEIGHT = /(<p:xfrm\b.*?<a:ext\b[^>]*\bcy=")\d+/s;

/** The cell that shows at a place of the grid, and the row after its last. */
interface Shown {
  cell: MeasuredCell;
  end: number;
}

/** Cuts a table into pages that are at most `room` points high. Each has the heading, and at least one row more. */
export function tablePages(rows: readonly MeasuredRow[], roles: readonly RowRole[], room: number): MeasuredRow[][] {
  const shown = shownCells(rows);
  const headingRows = Math.min(roles.lastIndexOf("heading") + 1, MOST_LINES - 1);
  const heading = cut(rows, shown, 0, headingRows);
  const roomBelow = room - tableHeight(heading);
  const pageOf = (start: number, end: number): MeasuredRow[] =>
    start === headingRows ? cut(rows, shown, 0, end) : [...heading, ...cut(rows, shown, start, end)];

  const pages: MeasuredRow[][] = [];
  for (let start = headingRows; start < rows.length;) {
    const limit = Math.min(rows.length, start + MOST_LINES - headingRows);
    let end = start + 1;
    for (let used = ownHeight(rows[start]!); end < limit; end++) {
      used += ownHeight(rows[end]!);
      if (used > roomBelow) break;
    }
    // Merged cells may need more than their rows.
    while (end > start + 1 && tableHeight(pageOf(start, end)) > room) end--;
    if (end < rows.length) end = betterEnd(roles, start, end);
    pages.push(pageOf(start, end));
    start = end;
  }
  return pages.length > 0 ? pages : [[...rows]];
}

function betterEnd(roles: readonly RowRole[], start: number, end: number): number {
  for (let better = end; better > start && end - better <= MOST_MOVED; better--)
    if (roles[better - 1] !== "leading") return better;
  return end;
}

function shownCells(rows: readonly MeasuredRow[]): Shown[][] {
  const shown: Shown[][] = [];
  for (const [top, { cells }] of rows.entries()) {
    const own = cells.map((cell, left): Shown => {
      const above = cell.rowSpan === 0 ? shown[top - 1]?.[left] : undefined;
      if (!above) return { cell, end: top + 1 };
      above.end = top + 1;
      return above;
    });
    shown.push(own);
  }
  return shown;
}

/** A merged cell that starts above the cut shows again at its top, and one that reaches below it ends there. */
function cut(rows: readonly MeasuredRow[], shown: readonly Shown[][], start: number, end: number): MeasuredRow[] {
  return rows.slice(start, end).map((row, offset) => {
    const top = start + offset;
    const cells = row.cells.map((own, left) => {
      if (own.rowSpan === 0 && top > start) return own;
      const { cell, end: cellEnd } = shown[top]![left]!;
      const rowSpan = Math.min(cellEnd, end) - top;
      if (rowSpan === cell.rowSpan) return cell;
      const others = cell.attributes.replace(/ rowSpan="\d+"/, "");
      return { ...cell, rowSpan, attributes: rowSpan > 1 ? ` rowSpan="${rowSpan}"${others}` : others };
    });
    return { ...row, cells };
  });
}

/** The markup of a table's frame, with these rows in place of its own. */
export function pageXml(frame: string, rows: readonly MeasuredRow[]): string {
  const head = frame.slice(0, frame.search(/<a:tr\b/));
  const tail = frame.slice(frame.lastIndexOf("</a:tbl>"));
  const cellXml = ({ attributes, content }: MeasuredCell): string => `<a:tc${attributes}>${content}</a:tc>`;
  const written = rows.map(({ startTag, cells }) => `${startTag}${cells.map(cellXml).join("")}</a:tr>`);
  return withFrameHeight(head, Math.round(tableHeight(rows) * EMU_PER_POINT)) + written.join("") + tail;
}

export function withFrameHeight(frame: string, emu: number): string {
  return frame.replace(FRAME_HEIGHT, (_, start: string) => start + emu);
}
