import { child, elementsOf, valueAt, type XmlElement } from "../../../../package/xml/tree.js";
import type { Graphic, TextStyle } from "../../../../pages/flow.js";
import { rectanglePath, type PathStep } from "../../../../pages/frames.js";
import { clamp, integer, isFalse, points } from "../properties/measures.js";

const BOX_LINE = 0.72;
/** The room around the box, within the square that it takes in its line. */
const BOX_INSET = 1.1;

/** Draws the checkbox that a `w:ffData` describes. */
export function checkbox(data: XmlElement | undefined, { font, size, colour }: TextStyle): Graphic {
  const box = child(data, "w:checkBox");
  const state = child(box, "w:checked") ?? child(box, "w:default");
  const ownSize = clamp(points(valueAt(box, "w:size"), 2) ?? size, 2, 1584);
  const width = ownSize * (font.ascent + font.descent);
  const [near, far] = [BOX_INSET, width - BOX_INSET];
  const steps: PathStep[] = rectanglePath({ x: near, y: near, width: far - near, height: far - near });
  if (state && !isFalse(valueAt(state)))
    steps.push(["move", near, near], ["line", far, far], ["move", far, near], ["line", near, far]);
  // It reaches below the baseline as far as letters do.
  return {
    width,
    height: ownSize * font.ascent,
    parts: [{ type: "path", steps, stroke: { width: BOX_LINE, colour } }],
  };
}

/** The chosen entry of the list that a `w:ffData` describes. */
export function chosenEntry(data: XmlElement | undefined): string {
  const list = child(data, "w:ddList");
  const index = integer(valueAt(list, "w:result") ?? valueAt(list, "w:default")) ?? 0;
  return valueAt(elementsOf(list, "w:listEntry")[index]) ?? "";
}
