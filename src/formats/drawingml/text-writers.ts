import type { Writer } from "../../language/host.js";
import { child, type XmlElement } from "../../package/xml/tree.js";
import type { MarkerNode } from "../program/nodes.js";
import type { RenderState } from "../program/render-state.js";
import { ONLY_IN_TABLES, ONLY_IN_WORD, refuse } from "../writers/node-writers.js";
import { checkboxSlot, printSlot } from "../writers/text-slots.js";
import { color, fill } from "./colours.js";
import { runOf } from "./find-markers.js";
import { link } from "./link.js";
import { richText } from "./rich-text.js";
import { propertiesOf, textWriter } from "./runs.js";
import type { TextWriters } from "./text-host.js";

const NOT_IN_TEXT = "cannot stand in a text. Type it in the alt text of a placeholder picture.";
const PLAIN_TEXT = "does not work in a chart, which takes plain text.";

/** What markers become in the text of a shape. */
export const SHAPE_WRITERS: TextWriters = {
  text: (marker) => [printedRun(marker, textWriter(propertiesOf(marker)))],
  checkbox: (marker) => [runOf(child(marker, "a:rPr"), checkboxSlot(marker))],
  link,
  picture: NOT_IN_TEXT,
  code: NOT_IN_TEXT,
  rich: richText,
  document: ONLY_IN_WORD,
  fill,
  color,
  mergeLeft: ONLY_IN_TABLES,
  merge: ONLY_IN_TABLES,
  size: NOT_IN_TEXT,
  refuse,
};

/** What markers become in the titles, labels and text boxes of a chart. */
export const CHART_WRITERS: TextWriters = {
  ...SHAPE_WRITERS,
  link: PLAIN_TEXT,
  picture: PLAIN_TEXT,
  code: PLAIN_TEXT,
  rich: PLAIN_TEXT,
  mergeLeft: PLAIN_TEXT,
  merge: PLAIN_TEXT,
};

export function printedRun(marker: MarkerNode, write: Writer<RenderState>): XmlElement {
  return runOf(child(marker, "a:rPr"), printSlot(marker, write));
}
