import { sideOf, twips } from "../../../html/css.js";
import { hasClass, htmlText, type HtmlElement } from "../../../html/parse-html.js";
import { isCodeBlock } from "../../../html/text-format.js";
import { startsRightToLeft } from "../text-runs.js";
import type { ListItem } from "./list-numbers.js";
import { isEditorFigure, placementOf } from "./placement.js";

/** What an element hands down to the paragraphs inside it. Lengths are in twentieths of a point. */
export interface BlockFormat {
  /** The name of a paragraph style. */
  style?: string;
  /** `left`, `right`, `start`, `end`, `center` or `justify`. */
  align?: string;
  rtl?: boolean;
  keepWithNext?: boolean;
  indent: number;
  /** Negative where it hangs. `characters` is set where it is measured by the font. */
  firstLine?: { length: number; characters?: number };
  /** What a figure says of the picture or table in it. */
  figure?: { width?: number; placement?: string };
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
  format.rtl = isRightToLeft(node) ?? outer.rtl;
  if (style.has("text-indent")) format.firstLine = firstLineOf(style.get("text-indent")!, outer.width);
  if (tag === "figure") {
    const width = isEditorFigure(node) ? twips(style.get("width"), outer.width) : undefined;
    format.figure = { width, placement: placementOf(node) };
    format.align = format.figure.placement ?? format.align;
  }
  if (tag === "caption") format.keepWithNext = true;
  format.indent = Math.max(0, Math.min(outer.indent + indentOf(node, outer, format.rtl), outer.width - NARROWEST_TEXT));
  return format;
}

function styleOf(node: HtmlElement): string | undefined {
  if (/^h[1-6]$/.test(node.tag)) return `heading ${node.tag[1]}`;
  return isCodeBlock(node) ? "HTML Preformatted" : STYLES.get(node.tag);
}

function isRightToLeft(node: HtmlElement): boolean | undefined {
  if (hasClass(node, "ql-direction-rtl")) return true;
  const direction = node.style.get("direction") ?? node.attributes.get("dir")?.toLowerCase();
  if (direction === "auto") return startsRightToLeft(htmlText(node));
  return direction === "rtl" || direction === "ltr" ? direction === "rtl" : undefined;
}

function firstLineOf(indent: string, width: number): BlockFormat["firstLine"] {
  const length = twips(indent.replace(/^-/, ""), width);
  if (!length) return undefined;
  if (indent.startsWith("-")) return { length: -length };
  if (length > width - NARROWEST_TEXT) return { length: Math.max(0, width - NARROWEST_TEXT) };
  return { length, characters: /\dem$/.test(indent) ? parseFloat(indent) : undefined };
}

function indentOf(node: HtmlElement, outer: BlockFormat, rtl: boolean | undefined): number {
  if (node.tag === "blockquote") return outer.style === "Quote" ? INDENT_STEP : 0;
  if (!INDENTED.test(node.tag)) return 0;
  const space = (side: "left" | "right"): number =>
    (twips(sideOf(node.style, "margin", side), outer.width) ?? 0) +
    (twips(node.style.get(`padding-${side}`), outer.width) ?? 0);
  const steps = quillIndent(node) + (node.tag === "dd" ? 1 : 0);
  return steps * INDENT_STEP + ((rtl && space("right")) || space("left"));
}

export function quillIndent({ attributes }: HtmlElement): number {
  return Number(/\bql-indent-(\d)/.exec(attributes.get("class") ?? "")?.[1] ?? 0);
}
