import type { XmlElement } from "../../../../package/xml/tree.js";
import type { Item, TextItem } from "../../../../pages/frames.js";
import { Line } from "../inlines/line.js";
import { isTrue } from "../properties/measures.js";
import type { Properties } from "../properties/properties.js";
import type { Story } from "../story.js";
import { RunFormat } from "../styles/run-format.js";
import { inBox, type Box, type Fill } from "./shape.js";
import { cssOf } from "./vml-values.js";

/** Trimmed text fills its box with its letters alone. They reach about this far from the baseline. */
const [INK_ABOVE, INK_BELOW] = [0.7, 0.2];
const HANGING = /[gjpqy(){}[\]]/;

/** Draws the text of a `v:textpath`, stretched to fill its box. That is how Word saves a watermark. */
export function wordArt(path: XmlElement, box: Box, fill: Fill, story: Story): Item[] {
  const text = path.attributes.string!;
  if (!fill || text.includes("\n")) story.tell("WordArt");
  const css = cssOf(path);
  const family = css["font-family"]?.split(",")[0]!.replace(/["']/g, "");
  const properties: Properties = new Map([
    ["rFonts", { ascii: family, hAnsi: family, eastAsia: family }],
    ["sz", { val: String(2 * box.height) }],
    ["b", { val: String(css["font-weight"] === "bold") }],
    ["i", { val: String(css["font-style"] === "italic") }],
  ]);
  const line = new Line(story);
  const format = new RunFormat(story.definitions, properties, fill?.colour ?? "");
  line.addText(text, format);

  let width = 0;
  const items = line.inlines.flatMap((inline): TextItem[] => {
    if (inline.type !== "text") return [];
    const { style } = inline;
    const words = inline.text.match(/ |[^ ]+/g)!.map((word) => style.font.shape(word, style));
    const starts = words.map((word) => {
      width += word.width * style.size;
      return width - word.width * style.size;
    });
    return [{ type: "text", y: 0, ink: { ...style, opacity: fill?.opacity }, words, starts }];
  });
  if (width === 0) return [];
  const { font, size } = format.style;
  const [above, below] = isTrue(path.attributes.trim)
    ? [INK_ABOVE, HANGING.test(text) ? INK_BELOW : 0]
    : [font.ascent, font.descent];
  const scaleY = box.height / (size * (above + below));
  const transform = [box.width / width, 0, 0, scaleY, 0, above * size * scaleY] as const;
  return [inBox(box, [{ type: "frame", x: 0, y: 0, items, transform }])];
}
