import type { Item, Rectangle, TextItem } from "../frames.js";
import type { Sheet } from "./area.js";

const LONGEST_QUOTE = 60;

/** Word hides what passes the bottom of a row or a box of fixed height. So does this, but with a word. */
export function warnOfCutOff(
  items: readonly Item[],
  bottom: number,
  what: string,
  sheet: Sheet,
  location?: string,
): void {
  const room = { x: -sheet.width, y: -sheet.height, width: 3 * sheet.width, height: sheet.height + bottom };
  const text = firstOutside(items, room);
  const advice = `because its ${what} has a fixed height. Let the ${what} grow with its text.`;
  if (text) sheet.warn({ code: "MISSING_IN_PDF", message: `"${text}" is cut off, ${advice}`, location });
}

export function warnOfOffPage(items: readonly Item[], sheet: Sheet, location: string): void {
  const text = firstOutside(items, { x: 0, y: 0, width: sheet.width, height: sheet.height });
  const advice = "Make its table narrower, or move its box onto the page.";
  if (text) sheet.warn({ code: "MISSING_IN_PDF", message: `"${text}" runs over the page's edge. ${advice}`, location });
}

/** The first text with a word that leaves a rectangle. What is turned or clipped is not looked into. */
function firstOutside(items: readonly Item[], room: Rectangle): string | undefined {
  for (const item of items) {
    if (item.type === "text" && isOutside(item, room)) {
      const text = item.words
        .map((word) => word.text)
        .join("")
        .trim();
      if (text) return text.slice(0, LONGEST_QUOTE);
    } else if (item.type === "frame" && !item.transform && !item.clip) {
      const text = firstOutside(item.items, { ...room, x: room.x - item.x, y: room.y - item.y });
      if (text) return text;
    }
  }
  return undefined;
}

function isOutside(text: TextItem, { x, y, width, height }: Rectangle): boolean {
  const middle = text.y - text.ink.size / 2;
  return middle < y || middle > y + height || text.starts[0]! < x - 1 || rightOf(text) > x + width + 1;
}

export function rightOf({ words, starts, ink }: TextItem): number {
  const last = Math.max(
    0,
    words.findLastIndex(({ text }) => text !== " "),
  );
  return starts[last]! + words[last]!.width * ink.size * ink.stretch;
}
