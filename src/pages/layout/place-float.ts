import type { Offset, Placement } from "../flow.js";
import type { Rectangle } from "../frames.js";
import type { Area } from "./area.js";

/** Where a float is tied to the text, in its area's coordinates. */
export interface Anchor {
  x: number;
  paragraphTop: number;
  lineTop: number;
}

type Span = [start: number, end: number];

/** The place on the page of a floating object or table. One that text flows around stays on the page. */
export function placeFloat(
  { width, height }: Pick<Rectangle, "width" | "height">,
  placement: Placement,
  anchor: Anchor,
  area: Area,
): Rectangle {
  const { sheet } = area;
  const x = within(acrossOf(placement, anchor, area), placement.x, width, sheet.isEven);
  const y = within(downOf(placement, anchor, area), placement.y, height, false);
  if (placement.wrap === "none") return { x, y, width, height };
  const kept = (start: number, room: number): number => Math.max(Math.min(start, room), Math.min(room, 0));
  return { x: kept(x, sheet.width - width), y: Math.max(kept(y, sheet.height - height), 0), width, height };
}

function acrossOf({ xFrom, staysInCell }: Placement, anchor: Anchor, area: Area): Span {
  const { width, margins } = area.sheet;
  if (xFrom === "character") return [area.left + anchor.x, area.left + anchor.x];
  if (area.kind === "cell" ? staysInCell : xFrom === "column") return [area.left, area.left + area.width];
  if (xFrom === "leftMargin") return [0, margins.left];
  if (xFrom === "rightMargin") return [width - margins.right, width];
  return xFrom === "page" ? [0, width] : [margins.left, width - margins.right];
}

function downOf({ yFrom, staysInCell }: Placement, anchor: Anchor, area: Area): Span {
  const { height, margins } = area.sheet;
  if (yFrom === "paragraph" || yFrom === "line") {
    const top = area.top + (yFrom === "line" ? anchor.lineTop : anchor.paragraphTop);
    return [top, top];
  }
  if (area.kind === "cell" && staysInCell) return [area.top, area.top];
  if (yFrom === "topMargin") return [0, margins.top];
  if (yFrom === "bottomMargin") return [height - margins.bottom, height];
  return yFrom === "page" ? [0, height] : [margins.top, height - margins.bottom];
}

function within([start, end]: Span, offset: Offset, size: number, isMirrored: boolean): number {
  if (typeof offset === "number") return start + offset;
  if (offset === "center") return start === end ? start : (start + end - size) / 2;
  const isAtStart = offset === "start" || offset === (isMirrored ? "outside" : "inside");
  return isAtStart ? start : end - size;
}
