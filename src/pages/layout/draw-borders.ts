import type { Border, Sides } from "../flow.js";
import type { Item, Rectangle } from "../frames.js";

/** Draws a border whose middle runs along a horizontal or vertical line. */
export function drawBorder(border: Border, x1: number, y1: number, x2: number, y2: number, items: Item[]): void {
  if (!border.stripes) {
    items.push({ type: "rule", x1, y1, x2, y2, stroke: border });
    return;
  }
  let edge = -border.width / 2;
  for (const [index, width] of border.stripes.entries()) {
    const [dx, dy] = y1 === y2 ? [0, edge + width / 2] : [edge + width / 2, 0];
    const stroke = { width, colour: border.colour };
    if (index % 2 === 0) items.push({ type: "rule", x1: x1 + dx, y1: y1 + dy, x2: x2 + dx, y2: y2 + dy, stroke });
    edge += width;
  }
}

/** Draws borders just outside a rectangle. */
export function drawBox({ x, y, width, height }: Rectangle, sides: Partial<Sides<Border>>, items: Item[]): void {
  const { top, right, bottom, left } = sides;
  const [x1, x2] = [x - (left?.width ?? 0), x + width + (right?.width ?? 0)];
  const across = (border: Border, at: number): void => drawBorder(border, x1, at, x2, at, items);
  const down = (border: Border, at: number): void => drawBorder(border, at, y, at, y + height, items);
  if (top) across(top, y - top.width / 2);
  if (bottom) across(bottom, y + height + bottom.width / 2);
  if (left) down(left, x - left.width / 2);
  if (right) down(right, x + width + right.width / 2);
}

/** The room that a border takes with its distance from the text. */
export function roomOf(border: Border | undefined): number {
  return border ? border.width + border.space : 0;
}
