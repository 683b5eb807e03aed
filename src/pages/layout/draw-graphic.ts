import type { Graphic, TextBox } from "../flow.js";
import { rectanglePath, type Frame, type Item } from "../frames.js";
import type { Sheet } from "./area.js";
import { alignedDown, fillAlone, turned } from "./fill-box.js";
import { rightOf, warnOfCutOff } from "./hidden-text.js";
import type { Drawn } from "./piece.js";

/** Lays out the text boxes of a graphic. One that fits its text changes the graphic's size. */
export function drawGraphic({ width, height, parts }: Graphic, sheet: Sheet): Drawn {
  const drawn: Drawn = { width, height, items: [] };
  for (const part of parts) {
    if (part.type !== "textBox") {
      drawn.items.push(part);
      continue;
    }
    const box = drawTextBox(part, sheet);
    const { x, y, rotation } = part;
    drawn.items.push(
      rotation ? turned(box.items, { ...box, x, y }, rotation) : { type: "frame", x, y, items: box.items },
    );
    if (parts.length === 1 && !rotation) {
      drawn.width += box.width - part.width;
      drawn.height += box.height - part.height;
    }
  }
  return drawn;
}

function drawTextBox(box: TextBox, sheet: Sheet): Drawn {
  const { blocks, insets, fits, fill, stroke } = box;
  const sides = insets.left + insets.right;
  const width = box.fitsWidth ? Math.min(box.width, longestLine(box, sheet) + sides) : box.width;
  const content = fillAlone(blocks, Math.max(width - sides, 1), sheet);
  const needed = content.height + insets.top + insets.bottom;
  const height = fits === "height" ? needed : fits === "atLeast" ? Math.max(box.height, needed) : box.height;

  const outline = rectanglePath({ x: 0, y: 0, width, height });
  const items: Item[] =
    fill || stroke ? [{ type: "path", steps: outline, fill: fill ? { colour: fill } : undefined, stroke }] : [];
  const y = insets.top + alignedDown(box.verticalAlign, height - needed);
  const text: Frame = { type: "frame", x: insets.left, y, items: content.items };
  if (needed > height) {
    warnOfCutOff(content.items, height - y, "text box", sheet);
    text.clip = rectanglePath({ x: -sheet.width, y: -y, width: 3 * sheet.width, height });
  }
  return { width, height, items: [...items, text] };
}

function longestLine({ blocks, width, insets }: TextBox, sheet: Sheet): number {
  if (blocks.some(({ type }) => type === "table")) return width;
  const flushLeft = blocks.map((block) =>
    block.type === "paragraph" ? { ...block, style: { ...block.style, align: "left" as const } } : block,
  );
  const graphics = blocks.flatMap((block) => (block.type === "paragraph" ? block.inlines : []));
  let longest = Math.max(1, ...graphics.map((inline) => (inline.type === "graphic" ? inline.graphic.width : 0)));
  for (const item of fillAlone(flushLeft, width - insets.left - insets.right, sheet).items)
    if (item.type === "text") longest = Math.max(longest, rightOf(item) + 1);
  return longest;
}
