import type { Block, VerticalAlign } from "../flow.js";
import type { Frame, Item, Rectangle } from "../frames.js";
import { Area, START, type Cursor, type PlacedFloat, type Sheet, type Surroundings } from "./area.js";
import { usedHeight } from "./paragraph-spacing.js";

/** Each attempt knows of more obstacles. Real pages need two. */
export const MOST_ATTEMPTS = 6;

export interface Filled {
  area: Area;
  rest: Cursor | undefined;
  /** Of its text, and of the objects that the text flows around. */
  height: number;
}

/** Fills a cell, a header or a text box, and does so again when a float turns out to push earlier text aside. */
export function fillBox(blocks: readonly Block[], from: Cursor, makeArea: () => Area): Filled {
  let surroundings: Surroundings | undefined;
  for (let attempt = 1; ; attempt++) {
    const area = makeArea();
    area.surroundings = surroundings;
    const rest = area.sheet.fill(blocks, area, from);
    ({ surroundings } = area);
    if (!surroundings?.isOutdated || attempt === MOST_ATTEMPTS) return { area, rest, height: heightOf(area, rest) };
    surroundings.isOutdated = false;
  }
}

function heightOf(area: Area, rest: Cursor | undefined): number {
  let height = rest ? area.y : usedHeight(area);
  if (area.kind === "cell" && area.surroundings) {
    for (const { y, height: own, placement } of area.surroundings.obstacles.values())
      if (placement.staysInCell) height = Math.max(height, y + own - area.top);
  }
  return Math.min(height, Math.max(area.height, area.y));
}

/** Lays out text that is not bound to the page, at any height. Its floats are among the items, and its notes follow it. */
export function fillAlone(blocks: readonly Block[], width: number, sheet: Sheet): { items: Item[]; height: number } {
  const fillWith = (all: readonly Block[]): Filled =>
    fillBox(all, START, () => new Area("cell", sheet, 0, 0, width, Infinity));
  const own = fillWith(blocks);
  const notes = own.area.notes.flatMap((note) => note.blocks);
  const { area, height } = notes.length > 0 ? fillWith([...blocks, ...notes]) : own;
  return { items: layered(area.items, area.floats), height };
}

/** Items between the floats that lie behind the text and those that lie before it. */
export function layered(items: Item[], floats: readonly PlacedFloat[]): Item[] {
  if (floats.length === 0) return items;
  const sorted = floats.toSorted((one, other) => one.placement.order - other.placement.order);
  const layer = (isBehind: boolean): Frame[] =>
    sorted.filter(({ placement }) => placement.isBehindText === isBehind).map(({ frame }) => frame);
  return [...layer(true), ...items, ...layer(false)];
}

export function alignedDown(align: VerticalAlign, slack: number): number {
  return align === "top" || slack <= 0 ? 0 : align === "center" ? slack / 2 : slack;
}

/** Turns items around the middle of a rectangle, by degrees clockwise. They count from its corner. */
export function turned(items: Item[], { x, y, width, height }: Rectangle, degrees: number): Frame {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const [e, f] = [(width - cos * width + sin * height) / 2, (height - sin * width - cos * height) / 2];
  return { type: "frame", x, y, items, transform: [cos, sin, -sin, cos, e, f] };
}
