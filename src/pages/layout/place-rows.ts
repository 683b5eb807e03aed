import type { Row, Table } from "../flow.js";
import { Area, START, type Cursor, type TableRest } from "./area.js";
import { CellPainter, type OpenCell } from "./draw-cells.js";
import { fillBox } from "./fill-box.js";
import { clearOfObstacles } from "./obstacles.js";

/** A heading that takes more of the page than this is not repeated. */
const TALLEST_HEADING = 0.6;

/** Places the rows of one table in one area. */
export class RowPlacer {
  readonly #edges: number[];
  readonly #painter: CellPainter;
  /** The cells that reach down from rows above. */
  #open: OpenCell[] = [];

  constructor(
    private readonly table: Table,
    private readonly widths: number[],
    left: number,
    private readonly area: Area,
  ) {
    this.#edges = [left];
    for (const width of widths) this.#edges.push(this.#edges.at(-1)! + width);
    this.#painter = new CellPainter(this.#edges, table.location, area);
  }

  /** Places as many rows as fit. Returns where the table goes on, or undefined when it has ended. */
  place({ block, table: rest }: Cursor): Cursor | undefined {
    const { area, widths } = this;
    const { rows } = this.table;
    const headings = headingCount(rows);
    const first = rest?.row ?? 0;
    if (first >= headings && headings > 0) this.#repeatHeadings(headings);
    this.#open = (rest?.cells ?? []).map((begun) => ({
      ...begun,
      top: area.y,
      contentTop: area.y + topRoom(begun.cell),
    }));

    for (let row = first; row < rows.length; row++) {
      const isSplit = row === first && rest?.isRowSplit === true;
      if (!isSplit && row > 0 && area.kind === "column" && area.count > 0 && startsPage(rows[row]!)) {
        area.endedBy = "page";
        return { block, table: this.#stopAt(row, false, area.y) };
      }
      const holds = area.kind === "column" && (row < headings || keepsWithNext(rows[row]!));
      const snapshot = holds && !area.held && this.#open.length === 0 ? area.snapshot() : undefined;
      const stop = this.#placeRow(row, isSplit);
      if (stop?.isRowSplit) area.held = undefined;
      if (stop) return { block, table: stop };
      if (!holds) area.held = undefined;
      else if (snapshot)
        area.held = { snapshot, cursor: { block, table: { widths, row, isRowSplit: false, cells: [] } } };
    }
    area.y += borderWidth(rows.at(-1), "bottom");
    return undefined;
  }

  #repeatHeadings(headings: number): void {
    const { area } = this;
    const before = area.snapshot();
    let isWhole = true;
    for (let row = 0; row < headings && isWhole; row++) isWhole = !this.#placeRow(row, false);
    const { y, items } = area;
    const drawn = isWhole && y - before.y < TALLEST_HEADING * area.height ? items.slice(before.lengths[0]) : undefined;
    const floats = area.floats.slice(before.lengths[1]);
    // The copies bring no notes or bookmarks, and do not count as progress.
    area.restore(before);
    if (!drawn) return;
    items.push({ type: "frame", x: 0, y: 0, items: drawn });
    area.floats.push(...floats);
    area.y = y;
  }

  /** Returns where the table goes on if the row does not fit whole. */
  #placeRow(index: number, isSplit: boolean): TableRest | undefined {
    const { area } = this;
    const { rows } = this.table;
    const row = rows[index]!;
    if (area.surroundings && this.#open.length === 0)
      area.y = clearOfObstacles(area, this.#edges[0]!, this.#edges.at(-1)!, area.y);
    const top = area.y;
    const limit = area.limit - borderWidth(row, "bottom");
    const band = Math.max(borderWidth(row, "top"), borderWidth(rows[index - 1], "bottom"));
    let margin = 0;
    for (const { style } of row.cells) margin = Math.max(margin, style.margins.top);
    const open = [...this.#open];
    for (const cell of isSplit ? [] : row.cells) {
      const lastRow = Math.min(index + cell.rowSpan, rows.length) - 1;
      open.push({ cell, lastRow, from: START, top, contentTop: top + band + margin });
    }
    const ending = open.every(({ lastRow }) => lastRow === index)
      ? open
      : open.filter(({ lastRow }) => lastRow === index);

    const least = top + (isSplit ? 0 : row.height);
    let bottom = least;
    let isWhole = true;
    let hasBegun = true;
    for (const one of ending) {
      this.#fill(one, row.isHeightExact ? Infinity : limit, area.isForced);
      const { filled, contentTop, cell } = one;
      if (!filled || row.isHeightExact) continue;
      bottom = Math.max(bottom, contentTop + filled.height + cell.style.margins.bottom);
      isWhole &&= !filled.rest;
      hasBegun &&= filled.area.count > 0 || !filled.rest;
    }

    if (!area.isForced && (least > limit || (!isWhole && !(row.maySplit && hasBegun))))
      return this.#stopAt(index, isSplit, top);
    area.count++;
    area.y = least > limit ? Math.max(top, limit) : bottom;
    if (!isWhole) {
      this.#open = open;
      return this.#stopAt(index, true, area.y);
    }
    this.#painter.draw(ending, area.y, row);
    this.#open = ending === open ? [] : open.filter(({ lastRow }) => lastRow > index);
    return undefined;
  }

  #fill(open: OpenCell, limit: number, mustAdvance: boolean): void {
    const { cell, contentTop, from } = open;
    const { margins, direction } = cell.style;
    if (!from || direction) return;
    const { area } = this;
    const left = this.#edges[cell.column]! + margins.left;
    const width = Math.max(this.#edges[cell.column + cell.columnSpan]! - margins.right - left, 1);
    open.filled = fillBox(cell.blocks, from, () => {
      const inner = new Area(
        "cell",
        area.sheet,
        area.left + left,
        area.top + contentTop,
        width,
        limit - margins.bottom - contentTop,
      );
      inner.mustAdvance = mustAdvance;
      return inner;
    });
  }

  /** Closes the open cells at the bottom of the page, with as much of their content as fits there. */
  #stopAt(row: number, isRowSplit: boolean, bottom: number): TableRest {
    const shown = this.#open.filter(({ top }) => top < bottom);
    for (const open of this.#open) {
      if (isRowSplit && open.lastRow === row) continue;
      open.filled = undefined;
      if (open.top < bottom) this.#fill(open, bottom, false);
    }
    this.#painter.draw(shown, bottom, this.table.rows[row]!);
    const cells = this.#open.map(({ cell, lastRow, from, filled, top }) => {
      const isTurnedText = cell.style.direction !== undefined && top < bottom;
      return { cell, lastRow, from: filled || isTurnedText ? filled?.rest : from };
    });
    return { widths: this.widths, row, isRowSplit, cells };
  }
}

function topRoom({ style }: OpenCell["cell"]): number {
  return (style.borders.top?.width ?? 0) + style.margins.top;
}

function borderWidth(row: Row | undefined, side: "top" | "bottom"): number {
  let width = 0;
  for (const { style } of row?.cells ?? []) width = Math.max(width, style.borders[side]?.width ?? 0);
  return width;
}

/** A heading that a merged cell reaches out of cannot be repeated. */
function headingCount(rows: readonly Row[]): number {
  const count = rows.findIndex(({ isHeading }) => !isHeading);
  const reachesOut = (row: Row, index: number): boolean => row.cells.some(({ rowSpan }) => index + rowSpan > count);
  return count < 0 || rows.slice(0, count).some(reachesOut) ? 0 : count;
}

function keepsWithNext({ cells }: Row): boolean {
  const first = cells[0]?.blocks[0];
  return first?.type === "paragraph" && first.style.keepsWithNext;
}

export function startsPage({ cells }: Row): boolean {
  const first = cells[0]?.blocks[0];
  return first?.type === "paragraph" && first.style.startsPage;
}
