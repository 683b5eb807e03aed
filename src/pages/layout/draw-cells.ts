import type { Border, Cell, Row } from "../flow.js";
import { rectanglePath, type Frame } from "../frames.js";
import type { Area, Cursor } from "./area.js";
import { drawBorder } from "./draw-borders.js";
import { alignedDown, fillAlone, turned, type Filled } from "./fill-box.js";
import { warnOfCutOff } from "./hidden-text.js";

/** A cell that has begun on this page, and ends with this row or a later one. */
export interface OpenCell {
  cell: Cell;
  lastRow: number;
  /** Undefined once all of its content is placed. */
  from: Cursor | undefined;
  top: number;
  /** Below its top border and margin. */
  contentTop: number;
  filled?: Filled;
}

/** Draws the cells of one table on one page. */
export class CellPainter {
  /** By column: the border that the cell above has drawn. */
  readonly #above: (Border | undefined)[] = [];

  /** `edges` are the x of the lines of the table's grid. */
  constructor(
    private readonly edges: readonly number[],
    private readonly location: string,
    private readonly area: Area,
  ) {}

  /** Draws cells that all end at `bottom`. Borders come last, since they lie half over the neighbours. */
  draw(cells: readonly OpenCell[], bottom: number, row: Row): void {
    for (const open of cells) this.#drawContent(open, bottom, row);
    for (let index = 0; index < cells.length; index++) this.#drawBorders(cells[index]!, cells[index + 1], bottom);
  }

  #drawContent({ cell, top, contentTop, filled, from }: OpenCell, bottom: number, row: Row): void {
    const { area } = this;
    const { shading, margins, borders, verticalAlign, direction } = cell.style;
    const left = this.edges[cell.column]!;
    const width = this.edges[cell.column + cell.columnSpan]! - left;
    if (shading) {
      const y = top + (borders.top?.width ?? 0);
      area.items.push({ type: "rectangle", x: left, y, width, height: bottom - y, colour: shading });
    }
    if (direction && from) return this.#drawTurned(cell, left, width, top, bottom);
    if (!filled) return;

    const slack = bottom - margins.bottom - contentTop - filled.height;
    const shift = filled.rest ? 0 : alignedDown(verticalAlign, slack);
    const frame: Frame = { type: "frame", x: left + margins.left, y: contentTop + shift, items: filled.area.items };
    if (row.isHeightExact && slack < 0) {
      warnOfCutOff(frame.items, bottom - frame.y, "row", area.sheet, this.location);
      frame.clip = rectanglePath({ x: -margins.left, y: top - frame.y, width, height: bottom - top });
    }
    if (frame.items.length > 0) area.items.push(frame);
    area.adopt(filled.area, shift);
  }

  /** Text that runs up or down has the cell's height for the length of its lines. */
  #drawTurned({ blocks, style }: Cell, left: number, width: number, top: number, bottom: number): void {
    const { margins, verticalAlign, direction } = style;
    const length = Math.max(bottom - top, 1);
    const { items, height } = fillAlone(blocks, length, this.area.sheet);
    const y = margins.left + alignedDown(verticalAlign, width - margins.left - margins.right - height);
    const box = { x: left + (width - length) / 2, y: top + (length - width) / 2, width: length, height: width };
    this.area.items.push(turned([{ type: "frame", x: 0, y, items }], box, direction === "up" ? -90 : 90));
  }

  /** A horizontal border hangs below its grid line, and a vertical one stands on it. */
  #drawBorders({ cell, top }: OpenCell, next: OpenCell | undefined, bottom: number): void {
    const { items } = this.area;
    const { borders } = cell.style;
    const end = cell.column + cell.columnSpan;
    const left = this.edges[cell.column]!;
    const right = this.edges[end]!;
    const across = (border: Border, y: number): void => {
      const middle = y + border.width / 2;
      const from = left - (borders.left?.width ?? 0) / 2;
      drawBorder(border, from, middle, right + (borders.right?.width ?? 0) / 2, middle, items);
    };

    let isTopDrawn = true;
    for (let column = cell.column; column < end; column++) {
      isTopDrawn &&= this.#above[column] === borders.top;
      this.#above[column] = borders.bottom;
    }
    if (borders.top && !isTopDrawn) across(borders.top, top);
    if (borders.bottom) across(borders.bottom, bottom);
    if (borders.left) drawBorder(borders.left, left, top, left, bottom, items);
    const isRightDrawn = next?.cell.column === end && next.top <= top && next.cell.style.borders.left === borders.right;
    if (borders.right && !isRightDrawn) drawBorder(borders.right, right, top, right, bottom, items);
    if (borders.down) items.push({ type: "rule", x1: left, y1: top, x2: right, y2: bottom, stroke: borders.down });
    if (borders.up) items.push({ type: "rule", x1: left, y1: bottom, x2: right, y2: top, stroke: borders.up });
  }
}
