import { parseLength, TWIPS_A_PIXEL } from "./css.js";
import type { ListItem } from "./list-numbers.js";
import type { HtmlElement } from "./parse-html.js";
import { isCodeBlock } from "./text-format.js";

/** What an element hands down to the paragraphs inside it. Lengths are in twentieths of a point. */
export interface BlockFormat {
  /** The name of a paragraph style. */
  style?: string;
  /** `left`, `right`, `start`, `end`, `center` or `justify`. */
  align?: string;
  rtl?: boolean;
  keepWithNext?: boolean;
  indent: number;
  /** The room in the column or cell. */
  width: number;
  /** The number of tables around it. */
  tables: number;
  item?: ListItem;
}

const ALIGNMENTS = new Set(["left", "right", "start", "end", "center", "justify"]);
const STYLES = new Map([
  ["blockquote", "Quote"],
  ["caption", "caption"],
  ["figcaption", "caption"],
]);
// Lists and quotes come with their own indent, and cells with their padding.
const INDENTED = /^(p|div|h\d|dd)$/;
const INDENT_STEP = 720;
const NARROWEST_TEXT = 1440;

export function blockFormat(node: HtmlElement, outer: BlockFormat): BlockFormat {
  const { tag, attributes, style } = node;
  const format = { ...outer, style: styleOf(node) ?? outer.style };
  const align =
    style.get("text-align") ??
    /\bql-align-(\w+)/.exec(attributes.get("class") ?? "")?.[1] ??
    (tag === "center" ? tag : undefined) ??
    (tag === "table" ? undefined : attributes.get("align")?.toLowerCase());
  if (align && ALIGNMENTS.has(align)) format.align = align;
  const direction = style.get("direction") ?? attributes.get("dir")?.toLowerCase();
  if (direction === "rtl" || direction === "ltr") format.rtl = direction === "rtl";
  if (attributes.get("class")?.includes("ql-direction-rtl")) format.rtl = true;
  if (tag === "caption") format.keepWithNext = true;
  format.indent = Math.max(0, Math.min(outer.indent + indentOf(node, outer), outer.width - NARROWEST_TEXT));
  return format;
}

function styleOf(node: HtmlElement): string | undefined {
  if (/^h[1-6]$/.test(node.tag)) return `heading ${node.tag[1]}`;
  return isCodeBlock(node) ? "HTML Preformatted" : STYLES.get(node.tag);
}

function indentOf(node: HtmlElement, outer: BlockFormat): number {
  if (node.tag === "blockquote") return outer.style === "Quote" ? INDENT_STEP : 0;
  if (!INDENTED.test(node.tag)) return 0;
  const pixels = (property: string): number => parseLength(node.style.get(property), outer.width / TWIPS_A_PIXEL) ?? 0;
  const steps = quillIndent(node) + (node.tag === "dd" ? 1 : 0);
  return steps * INDENT_STEP + Math.round((pixels("margin-left") + pixels("padding-left")) * TWIPS_A_PIXEL);
}

export function quillIndent({ attributes }: HtmlElement): number {
  return Number(/\bql-indent-(\d)/.exec(attributes.get("class") ?? "")?.[1] ?? 0);
}
