import { serialize } from "../../../../package/xml/serialize.js";
import {
  child,
  clone,
  elementsOf,
  isElement,
  removeChildren,
  textOf,
  type XmlElement,
  type XmlNode,
} from "../../../../package/xml/tree.js";
import { isSlot, isTag, SILENT } from "../../../program/nodes.js";
import { commentKeyOf, rangeMarkOf } from "../../wordml/ranges.js";
import { LINKS } from "../../wordml/structure.js";

const INVISIBLE = new Set([
  "w:rPr",
  "w:tcPr",
  "w:trPr",
  "w:tblPrEx",
  "w:proofErr",
  "w:lastRenderedPageBreak",
  "w:tab",
  "w:smartTagPr",
  "wx:t",
  SILENT,
]);
/** Elements that show nothing but their content. */
export const TRANSPARENT: ReadonlySet<string> = new Set(["w:tc", "w:p", "w:r", "w:smartTag", ...LINKS]);

/** Tags that print something where they stand. */
const PRINTING_TAGS = new Set(["call", "nested", "include", "pagebreak"]);

/** True for what a reader would not miss: spaces, bookmarks, and tags that print nothing. */
export function isBlank(node: XmlNode): boolean {
  if (!isElement(node)) return true;
  if (isTag(node)) return !PRINTING_TAGS.has(node.tag.name);
  if (node.name === "w:t") return node.children.every((text) => !isElement(text)) && /^[\s\u200b]*$/.test(textOf(node));
  if (node.name === "w:pPr") return elementsOf(node, "w:sectPr").length === 0;
  if (TRANSPARENT.has(node.name)) return node.children.every(isBlank);
  return INVISIBLE.has(node.name) || rangeMarkOf(node) !== undefined || commentKeyOf(node) !== undefined;
}

/** What must outlive blank content that disappears: its tags, and range marks whose other end may lie elsewhere. */
export function remainsOf(nodes: readonly XmlNode[]): XmlElement[] {
  return nodes
    .filter(isElement)
    .flatMap((node) => (isTag(node) || node.name === SILENT || rangeMarkOf(node) ? [node] : remainsOf(node.children)));
}

/** A paragraph that the data may split or leave out stands in slots. */
function firstPropertiesIn(container: XmlElement): XmlElement | undefined {
  const first = elementsOf(container).find((node) => node.name === "w:p" || (isSlot(node) && node.children.length > 0));
  return first && (child(first, "w:pPr") ?? firstPropertiesIn(first));
}

/** An empty paragraph with the spacing of the container's first one, so that it takes no more room. */
export function emptyParagraphLike(container: XmlElement): string {
  const properties = firstPropertiesIn(container);
  const copy = properties && clone(properties);
  if (copy) removeChildren(copy, "w:numPr", "w:listPr", "w:sectPr", "w:pageBreakBefore");
  return `<w:p>${copy ? serialize(copy) : ""}</w:p>`;
}
