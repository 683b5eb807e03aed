import type { Annotated } from "../../formats/program/nodes.js";
import { joinedText } from "../../formats/program/split-runs.js";
import { locateBlocks } from "../../formats/word/typed/reading/locate.js";
import { piecesOf } from "../../formats/word/typed/reading/pieces.js";
import { ancestorsOf, parentsBelow } from "../../package/xml/editing.js";
import { child, descendants, elementsOf, isElement, walk, type XmlElement } from "../../package/xml/tree.js";
import type { Delimiters, DialectReader, Paragraph, PlainPlace, Tag } from "../model.js";
import type { PlainPlaces } from "./plain-places.js";

const GUID = /[\dA-F]{8}-[\dA-F]{4}-/i;
const LONGEST_TAG = 2000;
const MOST_PARAGRAPHS_IN_TAG = 30;

export const textOfParagraph = (node: XmlElement): string => joinedText(piecesOf(node));
export const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/** The source of a pattern for a tag, with its body as a group. */
export function between([open, close]: Delimiters): string {
  const [start, end] = [escapePattern(open), escapePattern(close)];
  return `${start}((?:(?!${start}|${end})[^]){1,${LONGEST_TAG}})${end}`;
}

export function paragraphsOf(root: XmlElement, name: string): Paragraph[] {
  locateBlocks(root, name);
  const parents = parentsBelow(root);
  return descendants(root, "w:p").map((node: Annotated) => {
    const ancestors = [node, ...ancestorsOf(node, parents)];
    return { node, ancestors, location: node.location ?? name, text: textOfParagraph(node) };
  });
}

function tagsIn(text: string, pattern: RegExp): Omit<Tag, "paragraph">[] {
  return [...text.matchAll(pattern)].map((match) => {
    const { 0: source, index: start } = match;
    const body = match.slice(1).find((group) => group !== undefined) ?? source;
    return { start, end: start + source.length, source, body };
  });
}

/** Brackets are tags only in a table's own text, and Office itself writes GUIDs in braces. */
export function tagsInPlaces(places: readonly PlainPlace[], paragraph: Paragraph, pattern: RegExp): Tag[] {
  const tags = places.flatMap((place) => tagsIn(place.text, pattern).map((tag) => ({ ...tag, paragraph, place })));
  return tags.filter(({ source }) => !source.startsWith("[") && !GUID.test(source));
}

/** In the order of the XML, where a text box's tags stand among those of the paragraph that holds it. */
export function findTags(
  root: XmlElement,
  paragraphs: readonly Paragraph[],
  places: PlainPlaces,
  pattern: RegExp,
): Tag[] {
  const order = new Map<XmlElement, number>();
  walk(root, (node) => void order.set(node, order.size));
  const found: { rank: number; tag: Tag }[] = [];
  for (const paragraph of paragraphs) {
    const typed = tagsIn(paragraph.text, pattern);
    const pieces = typed.length > 0 ? piecesOf(paragraph.node) : [];
    for (const tag of typed) {
      const run = pieces.findLast(({ start }) => start <= tag.start)!.node;
      found.push({ rank: order.get(run) ?? 0, tag: { ...tag, paragraph } });
    }
    walk(paragraph.node, (node) => {
      for (const tag of tagsInPlaces(places.get(node) ?? [], paragraph, pattern))
        found.push({ rank: order.get(node)!, tag });
      return node.name !== "w:txbxContent";
    });
  }
  return found.sort((left, right) => left.rank - right.rank).map(({ tag }) => tag);
}

/** Makes one paragraph of those that a tag spans, or that the engine joins. */
export function joinParagraphs(root: XmlElement, reader: DialectReader, isUnfinished: (text: string) => boolean): void {
  if (!reader.tagsSpanParagraphs) return;
  for (const flow of [root, ...descendants(root, "w:body", "w:tc", "w:txbxContent", "w:sdtContent")]) {
    const nodes = flow.children.filter(isElement);
    const textAt = (index: number): string | undefined => {
      const node = nodes[index];
      return node?.name === "w:p" && !child(node, "w:pPr", "w:sectPr") ? textOfParagraph(node) : undefined;
    };
    const followers = (index: number): number => {
      let text = textAt(index);
      if (text === undefined) return 0;
      if (!isUnfinished(text))
        return reader.joins?.(text, textAt(index + 1) ?? "") && textAt(index + 1) !== undefined ? 1 : 0;
      for (let count = 1; count <= MOST_PARAGRAPHS_IN_TAG && textAt(index + count) !== undefined; count++) {
        text += textAt(index + count);
        if (!isUnfinished(text)) return count;
      }
      return 0;
    };
    for (let index = 0; index < nodes.length; index++) {
      const later = nodes.splice(index + 1, followers(index));
      if (later.length === 0) continue;
      nodes[index]!.children.push(...later.flatMap((node) => elementsOf(node).filter(({ name }) => name !== "w:pPr")));
      // The longer paragraph may in turn join the one before or after it.
      index = Math.max(index - 2, -1);
    }
    flow.children = nodes;
  }
}
