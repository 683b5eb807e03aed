import { getOrAdd } from "../../../../collections/get-or-add.js";
import type { Border, Cell, CellStyle, Sides } from "../../../../pages/flow.js";
import { channelsOf } from "../properties/colours.js";
import { shared } from "../properties/shared.js";
import type { CellFormat, Claim } from "../styles/cell-format.js";

/** A cell while its table is being read. */
export interface DraftCell {
  cell: Cell;
  format: CellFormat;
  /** Of the lowest cell that is merged into it. */
  lastFormat: CellFormat;
  /** For each side, the weakest border that has won against a neighbour there. */
  won: Sides<Claim | undefined>;
}

const MOST_VARIANTS = 32;
const STYLES = new WeakMap<CellFormat, CellStyle[]>();

/** Gives each cell the borders that win its edges. A merged cell stands in each of its rows. */
export function settleBorders(rows: DraftCell[][]): void {
  let above: DraftCell[] = [];
  for (const row of rows) {
    for (let at = 1; at < row.length; at++) contest(row[at - 1]!, "right", row[at]!, "left");
    contestRows(above, row);
    above = row;
  }
  for (const row of rows) for (const draft of row) draft.cell.style = styleOf(draft);
}

function contestRows(upper: DraftCell[], lower: DraftCell[]): void {
  const endOf = ({ cell }: DraftCell): number => cell.column + cell.columnSpan;
  let [high, low] = [0, 0];
  while (high < upper.length && low < lower.length) {
    const one = upper[high]!;
    const other = lower[low]!;
    const touches = one.cell.column < endOf(other) && other.cell.column < endOf(one);
    if (touches && one !== other) contest(one, "bottom", other, "top");
    if (endOf(one) <= endOf(other)) high++;
    else low++;
  }
}

function contest(first: DraftCell, side: "right" | "bottom", second: DraftCell, facing: "left" | "top"): void {
  const one = (side === "bottom" ? first.lastFormat : first.format).claims[side].inner;
  const winner = stronger(one, second.format.claims[facing].inner);
  // Where a wide cell meets several, each of those draws what is more than the weakest.
  first.won[side] = weaker(first.won[side], winner);
  second.won[facing] = weaker(second.won[facing], winner);
}

function stronger(one: Claim, other: Claim): Claim {
  if (one === other) return one;
  if (one.isOwn !== other.isOwn) return one.isOwn ? one : other;
  return weightOf(other.border) > weightOf(one.border) ? other : one;
}

function weaker(one: Claim | undefined, other: Claim): Claim {
  return one && (one === other || weightOf(one.border) <= weightOf(other.border)) ? one : other;
}

/** The wider line wins, then the solid one, and then the darker one. */
function weightOf(border: Border | undefined): number {
  if (!border) return 0;
  const [red, green, blue] = channelsOf(border.colour);
  return 1000 * border.width - (border.dashes ? 10 : 0) - (red! + 2 * green! + blue!);
}

function styleOf({ format, lastFormat, won }: DraftCell): CellStyle {
  const top = (won.top ?? format.claims.top.outer).border;
  const right = (won.right ?? format.claims.right.outer).border;
  const bottom = (won.bottom ?? lastFormat.claims.bottom.outer).border;
  const left = (won.left ?? format.claims.left.outer).border;
  const variants = getOrAdd(STYLES, format, () => []);
  for (const variant of variants) {
    const { borders } = variant;
    if (borders.top === top && borders.right === right && borders.bottom === bottom && borders.left === left)
      return variant;
  }
  const style = shared({ ...format.style, borders: { ...format.style.borders, top, right, bottom, left } });
  if (variants.length < MOST_VARIANTS) variants.push(style);
  return style;
}
