import type { Block, Paragraph } from "../flow.js";
import type { Area } from "./area.js";

/** The space between what an area holds and the block that follows. Without a block it is that at the area's end. */
export function spaceBefore(block: Block | undefined, area: Area): number {
  const above = area.previous?.style;
  const below = block?.type === "paragraph" ? block.style : undefined;
  if (!above) {
    if (!below) return 0;
    if (area.count > 0) return below.spaceBefore;
    return area.keepsSpaceAtTop && !below.isSpaceBeforeAutomatic ? Math.max(0, below.spaceBefore - area.spaceAbove) : 0;
  }
  if (!below) return !block && above.isSpaceAfterAutomatic ? 0 : above.spaceAfter;

  const isSameStyle = above.name === below.name;
  const isSameList = above.list !== undefined && above.list === below.list;
  const dropsAfter = (isSameStyle && above.ignoresSpacingWithinStyle) || (isSameList && above.isSpaceAfterAutomatic);
  const dropsBefore = (isSameStyle && below.ignoresSpacingWithinStyle) || (isSameList && below.isSpaceBeforeAutomatic);
  const after = dropsAfter ? 0 : above.spaceAfter;
  const before = dropsBefore ? 0 : below.spaceBefore;
  return area.sheet.habits.addsSpacing ? after + before : Math.max(after, before);
}

/** Neighbours with the same borders and indents stand in one box. */
export function sharesBox(one: Paragraph, other: Block | undefined): boolean {
  if (other?.type !== "paragraph") return false;
  const [a, b] = [one.style, other.style];
  if (a.indentLeft !== b.indentLeft || a.indentRight !== b.indentRight) return false;
  if (!a.borders || !b.borders) return a.borders === b.borders;
  return (["top", "right", "bottom", "left", "between"] as const).every(
    (side) => a.borders![side] === b.borders![side],
  );
}

/** The height of an area that nothing follows in, such as a cell. */
export function usedHeight(area: Area): number {
  return area.y + spaceBefore(undefined, area);
}
