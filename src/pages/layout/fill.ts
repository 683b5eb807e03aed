import type { Block } from "../flow.js";
import type { Area, Cursor } from "./area.js";
import { placeParagraph } from "./place-paragraph.js";
import { startsPage } from "./place-rows.js";
import { placeTable } from "./place-table.js";

/** Places blocks in an area until it is full. Returns where they go on, or undefined when all are placed. */
export function fill(blocks: readonly Block[], area: Area, from: Cursor): Cursor | undefined {
  for (let index = from.block; index < blocks.length; index++) {
    const block = blocks[index]!;
    const cursor = index === from.block ? from : { block: index };
    const isAtStart = !cursor.paragraph && !cursor.table;
    if (area.kind === "column" && isAtStart && !area.isForced && asksForPage(block)) {
      area.endedBy = "page";
      return cursor;
    }

    const rest = block.type === "table" ? placeTable(block, cursor, area) : placeHolding(blocks, cursor, area);
    if (area.endedBy) return rest ?? { block: index + 1 };
    if (rest) return releaseHeld(area) ?? rest;
  }
  return undefined;
}

function asksForPage(block: Block): boolean {
  return block.type === "paragraph" ? block.style.startsPage : block.rows.length > 0 && startsPage(block.rows[0]!);
}

/** Places a paragraph, and notes whether it wants to stay with what follows. */
function placeHolding(blocks: readonly Block[], cursor: Cursor, area: Area): Cursor | undefined {
  const paragraph = blocks[cursor.block] as Extract<Block, { type: "paragraph" }>;
  const holds = area.kind === "column" && paragraph.style.keepsWithNext;
  const snapshot = holds && !area.held ? area.snapshot() : undefined;
  const rest = placeParagraph(paragraph, blocks[cursor.block + 1], cursor, area);
  if (rest === cursor) return rest;
  if (rest || !holds) area.held = undefined;
  else if (snapshot) area.held = { snapshot, cursor };
  return rest;
}

/** Takes back what wants to stay with the block that has not fitted, unless that would empty the page. */
function releaseHeld(area: Area): Cursor | undefined {
  const { held } = area;
  if (!held || (held.snapshot.count === 0 && area.mustAdvance)) return undefined;
  area.restore(held.snapshot);
  return held.cursor;
}
