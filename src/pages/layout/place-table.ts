import type { Placement, Table } from "../flow.js";
import { Area, START, type Cursor } from "./area.js";
import { columnWidths } from "./column-widths.js";
import { addObstacle } from "./obstacles.js";
import { spaceBefore } from "./paragraph-spacing.js";
import { placeFloat } from "./place-float.js";
import { RowPlacer } from "./place-rows.js";

/** Places as much of a table as fits. Returns where it goes on, or undefined when it has ended. */
export function placeTable(table: Table, from: Cursor, area: Area): Cursor | undefined {
  const widths = from.table?.widths ?? columnWidths(table, area);
  const width = widths.reduce((total, own) => total + own, 0);
  const top = area.y + spaceBefore(table, area);
  const anchor = { x: 0, paragraphTop: top, lineTop: top };
  const { placement, align, indent } = table;
  if (placement && !from.table && floats(table, widths, placement, top, area)) return undefined;

  const slack = area.width - width;
  const aligned = align === "left" ? indent : align === "center" ? slack / 2 : slack;
  const left = placement ? placeFloat({ width, height: 0 }, placement, anchor, area).x - area.left : aligned;
  const before = area.snapshot();
  area.y = top;
  area.previous = undefined;
  const rest = new RowPlacer(table, widths, left, area).place(from);
  if (!rest || area.count > before.count) return rest;
  // Not even a row has fitted, so a repeated heading must not stay behind.
  area.restore(before);
  return from;
}

/** Places a floating table beside the text. One that would pass the page's end runs on in the text in place of that. */
function floats(table: Table, widths: number[], placement: Placement, top: number, area: Area): boolean {
  const { sheet } = area;
  const width = widths.reduce((total, own) => total + own, 0);
  const anchor = { x: 0, paragraphTop: top, lineTop: top };
  const fill = (x: number, y: number, room: number): Area | undefined => {
    const own = new Area("other", sheet, x, y, width, room);
    return new RowPlacer(table, widths, 0, own).place(START) ? undefined : own;
  };
  const height = fill(0, 0, sheet.height)?.y;
  if (height === undefined) return false;
  const place = area.surroundings?.obstacles.get(table) ?? placeFloat({ width, height }, placement, anchor, area);
  const followsText = placement.yFrom === "paragraph" || placement.yFrom === "line";
  if (followsText && top + height > area.limit) return false;

  const own = fill(place.x, place.y, Infinity)!;
  addObstacle(area, table, { ...place, placement });
  area.floats.push({ frame: { type: "frame", x: place.x, y: place.y, items: own.items }, placement });
  area.adopt(own, 0);
  area.count++;
  return true;
}
