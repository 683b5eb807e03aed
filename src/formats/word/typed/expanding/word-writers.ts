import type { MarkerNode } from "../../../program/nodes.js";
import { refuse, type NodeWriters } from "../../../writers/node-writers.js";
import { size } from "../../../writers/picture-size.js";
import type { PlacedRichMarker } from "../blocks/cover-paragraphs.js";
import { checkbox } from "./checkbox.js";
import { color, fill } from "./colours.js";
import { document } from "./document.js";
import { link } from "./link.js";
import { merge } from "./merged-cells.js";
import { mergeLeft } from "./merged-left.js";
import { picture } from "./picture.js";
import { richText } from "./rich-text.js";
import { text } from "./text.js";
import type { WordHost } from "./word-host.js";

/** What markers become in the text of a Word document. */
export const WORD_WRITERS: NodeWriters<MarkerNode, WordHost> = {
  text,
  checkbox,
  link,
  picture,
  code: picture,
  rich: (marker, { draft, lists }) => richText(marker as PlacedRichMarker, draft, lists),
  document: (marker, { draft }) => document(marker as PlacedRichMarker, draft),
  fill,
  color,
  mergeLeft,
  merge,
  size,
  refuse,
};
