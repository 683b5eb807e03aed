import type { Problem } from "../../errors/docgate-error.js";
import { localName, textOf, walk, type XmlElement } from "../../package/xml/tree.js";

const MARKER = /[$#@]\{[^{}]{1,100}\}/;
/** Paragraphs, a comment's text, and the values that a chart holds. */
const TEXTS = new Set(["p", "text", "v", "pt"]);

export function firstMarkerIn(root: XmlElement): string | undefined {
  let found: string | undefined;
  walk(root, (node) => {
    if (TEXTS.has(localName(node.name))) found ??= MARKER.exec(textOf(node))?.[0];
  });
  return found;
}

export function notFilled(typed: string, place: string, location: string): Problem {
  return { code: "MARKER_NOT_FILLED", message: `${typed} stands in ${place}, where markers are not filled.`, location };
}
