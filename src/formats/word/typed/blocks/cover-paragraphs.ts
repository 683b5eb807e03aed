import { child, clone, elementsOf, removeChildren, type XmlElement } from "../../../../package/xml/tree.js";
import { group, isRichMarker, isTag, SILENT, type Annotated, type MarkerNode } from "../../../program/nodes.js";
import { isBlank, remainsOf } from "../draft/content.js";
import { OpenParagraph } from "./open-paragraph.js";

/** Rich text, once it stands between the fragments of its paragraph. */
export interface PlacedRichMarker extends MarkerNode {
  paragraph: OpenParagraph;
  fragment: number;
  mayPrecedeTable: boolean;
  paragraphProperties: XmlElement | undefined;
}

/** A node that stands between paragraphs, or a stretch of a paragraph's content. */
type FlowItem = XmlElement | XmlElement[];

// What these write or capture must be whole paragraphs. Other tags only steer, and text may run on past them.
const STEERING_TAGS = new Set(["if", "elseif", "else", "list", "items", "sep", "switch", "case", "default", "comment"]);

/**
 * Splits the paragraphs among the children of `parent` at the nodes that stand between paragraphs, and removes
 * those that hold only tags.
 */
export function coverParagraphs(parent: XmlElement, between: ReadonlySet<XmlElement>): void {
  const split = new Map(
    elementsOf(parent, "w:p").flatMap((paragraph) => {
      const items = itemsOf(paragraph, between);
      return items ? [[paragraph, items] as const] : [];
    }),
  );
  if (split.size === 0) return;
  const open = [...split.values()].some(isFragmented) ? new OpenParagraph() : undefined;
  parent.children = elementsOf(parent).flatMap((node, index, siblings) => {
    const next = siblings[index + 1];
    const mayPrecedeTable = next !== undefined && (split.has(next) || !["w:p", "w:sectPr"].includes(next.name));
    return split.has(node) ? layOut(node, split.get(node)!, open, mayPrecedeTable) : [node];
  });
}

function itemsOf(paragraph: XmlElement, between: ReadonlySet<XmlElement>): FlowItem[] | undefined {
  const content = elementsOf(paragraph).filter(({ name }) => name !== "w:pPr");
  if (!content.some((node) => between.has(node))) {
    const remains = content.every(isBlank) ? remainsOf(content) : [];
    return remains.some((node) => isTag(node) || node.name === SILENT) ? remains : undefined;
  }
  const items: FlowItem[] = [];
  for (const node of content) {
    const last = items.at(-1);
    if (between.has(node)) items.push(node);
    else if (Array.isArray(last)) last.push(node);
    else items.push([node]);
  }
  // Spaces count only between two pieces of text.
  const isText = (item: FlowItem): boolean => (Array.isArray(item) ? !item.every(isBlank) : isRichMarker(item));
  const [first, last] = [items.findIndex(isText), items.findLastIndex(isText)];
  return items.flatMap((item, index) =>
    Array.isArray(item) && (index < first || index > last) ? remainsOf(item) : [item],
  );
}

/** False when the tags stand at the paragraph's edges, so that it can stay as it is. */
function isFragmented(items: FlowItem[]): boolean {
  return items.filter(Array.isArray).length > 1 || items.some((item) => !Array.isArray(item) && isRichMarker(item));
}

function layOut(
  paragraph: Annotated,
  items: FlowItem[],
  open: OpenParagraph | undefined,
  mayPrecedeTable: boolean,
): XmlElement[] {
  const properties = child(paragraph, "w:pPr");
  const section = child(properties, "w:sectPr");
  const lastText = items.findLastIndex((item) => Array.isArray(item) || isRichMarker(item));
  const whole = (content: XmlElement[]): XmlElement => ({
    ...paragraph,
    children: properties ? [properties, ...content] : content,
  });
  if (!open)
    return [
      ...items.map((item) => (Array.isArray(item) ? whole(item) : item)),
      ...(section && lastText < 0 ? [whole([])] : []),
    ];

  const fragmentProperties = (): XmlElement[] => {
    if (!properties) return [];
    const copy = clone(properties);
    removeChildren(copy, "w:sectPr");
    return [copy];
  };
  const nodes = items.flatMap((item, index): XmlElement[] => {
    const end = index === lastText ? [open.closeSlot()] : [];
    if (Array.isArray(item)) return [open.enterSlot(fragmentProperties()), located(item, paragraph), ...end];
    if (isRichMarker(item)) {
      const placed: PlacedRichMarker = {
        ...(item as MarkerNode),
        paragraph: open,
        fragment: open.nextFragment(),
        mayPrecedeTable: mayPrecedeTable || index < items.length - 1,
        paragraphProperties: fragmentProperties()[0],
      };
      return [placed, ...end];
    }
    return needsWholeParagraphs(item) ? [open.closeSlot(), item] : [item];
  });
  return [...nodes, open.closeSlot(), ...(section ? [whole([])] : [])];
}

function needsWholeParagraphs(node: XmlElement): boolean {
  if (!isBlank(node)) return true;
  return isTag(node) && (node.role === "single" ? node.tag.name === "return" : !STEERING_TAGS.has(node.tag.name));
}

function located(content: XmlElement[], { location }: Annotated): Annotated {
  return { ...group(content), location };
}
