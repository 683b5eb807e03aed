import type { Lines } from "../../../package/spreadsheet/area.js";
import { cellLocation, type Draft, type SheetDraft, type Unit } from "./draft.js";
import { listsIn, mentionsVariable } from "./each.js";
import type { RowBlocks } from "./row-blocks.js";

// An item's cell that is merged over several rows makes all of them the item's. Else its merge would stretch over the
// whole list, and hide every item but the first.

/** The last row of the cells among the units that `isItems` picks, or 0. */
export function lastRowOf(units: readonly Unit[], isItems: (unit: Unit) => boolean): number {
  return Math.max(
    0,
    ...units
      .filter(isTall)
      .filter(isItems)
      .map(({ area }) => area!.rows.last),
  );
}

function isTall({ area }: Unit): boolean {
  return area !== undefined && area.rows.last > area.rows.first;
}

/**
 * Adds the rows that tall items cover to `units`, and moves the tags that close beside such an item down to its last
 * row. Returns whether tall items take their rows.
 */
export function makeRoomForTallItems(units: Map<number, Unit[]>, { tags, blocks }: RowBlocks, draft: Draft): boolean {
  const tall = [...units.values()].flat().filter(isTall);
  const variables = [...blocks.keys()].flatMap(({ binds }) => binds);
  const items = tall.filter(({ tokens }) => listsIn(tokens).length > 0 || mentionsVariable(tokens, variables));
  if (items.length === 0 || !draft.context.readings.allows("tall-items")) return false;
  for (const { area } of items)
    for (let row = area!.rows.first; row <= area!.rows.last; row++) units.set(row, units.get(row) ?? []);

  const hasTags = (row: number): boolean => [tags.get(row)?.before, tags.get(row)?.after].some((some) => some?.length);
  for (const [row, own] of [...tags]) {
    if (own.after.length === 0 || own.after.some(({ role }) => role !== "close")) continue;
    const closed = own.after.flatMap((tag) => blocks.get(tag)?.open.binds ?? []);
    const isBeside = ({ tokens, area }: Unit): boolean =>
      area!.rows.first <= row &&
      (mentionsVariable(tokens, closed) || (area!.rows.first === row && listsIn(tokens).length > 0));
    const end = lastRowOf(items, isBeside);
    let last = row;
    while (last < end && !hasTags(last + 1)) last++;
    if (last === row) continue;
    tags.set(last, { before: [], after: own.after });
    own.after = [];
  }
  return true;
}

/** Warns of the item's cells that still reach out of its loop. */
export function warnOfHiddenItems(units: readonly Unit[], loop: Lines, { sheet }: SheetDraft, draft: Draft): void {
  for (const { area } of units) {
    if (!area || area.rows.last <= loop.last) continue;
    draft.context.warnings.push({
      code: "HIDDEN_BY_MERGE",
      message: `The cell is merged down to row ${area.rows.last}, past the rows that repeat, so only the first item shows. End the merge in row ${loop.last}.`,
      location: cellLocation(sheet, area.rows.first, area.columns.first),
    });
  }
}
