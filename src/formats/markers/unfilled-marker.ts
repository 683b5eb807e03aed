import type { Problem } from "../../errors/docgate-error.js";
import { findAll, localName, textOf, type XmlElement } from "../../package/xml/tree.js";

export const TYPED_MARKER = /[$#@]\{[^{}]{1,100}\}/;
/** Paragraphs, a comment's text, and the values that a chart holds. */
const TEXTS = new Set(["p", "text", "v", "pt"]);

/** By the kind of their relationship. */
export const UNFILLED_PARTS = new Map([
  ["comments", "a comment"],
  ["diagramData", "a SmartArt graphic"],
]);

export function firstMarkerIn(root: XmlElement): string | undefined {
  const texts = findAll(root, ({ name }) => TEXTS.has(localName(name)));
  return texts.map((node) => TYPED_MARKER.exec(textOf(node))?.[0]).find(Boolean);
}

export function notFilled(typed: string, place: string, location: string): Problem {
  return { code: "MARKER_NOT_FILLED", message: `${typed} stands in ${place}, where markers are not filled.`, location };
}
