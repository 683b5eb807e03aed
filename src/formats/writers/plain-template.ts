import type { Problem } from "../../errors/docgate-error.js";
import { MarkerScanner } from "../../language/marker-scanner.js";
import { matchBlocks } from "../../language/match-blocks.js";
import type { XmlElement } from "../../package/xml/tree.js";
import type { Marker } from "../markers/marker.js";
import { readMarker } from "../markers/read-marker.js";
import { writeMarker } from "../markers/writers.js";
import { rawSlot, tagNode } from "../program/nodes.js";
import { ONLY_IN_TABLES, ONLY_IN_WORD, refuse, type NodeWriters } from "./node-writers.js";
import { printSlot } from "./text-slots.js";

export const MARKER_START = /\$\{|[<[]#/;

const PLAIN_TAGS = new Set([
  "if",
  "elseif",
  "else",
  "list",
  "items",
  "sep",
  "break",
  "switch",
  "case",
  "default",
  "comment",
  "noparse",
]);

/** How the fixed text and the values of a plain text become output. */
export interface Escapes {
  fixed(text: string): string;
  value(text: string): string;
}

const PLAIN_TEXT =
  "stands where Office keeps plain text, such as alt text or a link's address. Move it into the document.";

const PLAIN_WRITERS: NodeWriters<Marker, Escapes & { faults: Problem[] }> = {
  text: (marker, { value }) => [printSlot(marker, value)],
  checkbox: PLAIN_TEXT,
  link: PLAIN_TEXT,
  picture: PLAIN_TEXT,
  code: PLAIN_TEXT,
  rich: PLAIN_TEXT,
  document: ONLY_IN_WORD,
  fill: PLAIN_TEXT,
  color: PLAIN_TEXT,
  mergeLeft: ONLY_IN_TABLES,
  merge: ONLY_IN_TABLES,
  size: PLAIN_TEXT,
  refuse,
};

/** The nodes of a text with markers, or undefined when it has none. */
export function plainTemplate(
  text: string,
  location: string,
  { fixed, value }: Escapes,
  faults: Problem[],
): XmlElement[] | undefined {
  if (!MARKER_START.test(text)) return undefined;
  const scanner = new MarkerScanner(faults);
  const spans = scanner.scan(text, location).filter(({ type }) => type === "print" || type === "tag");
  scanner.finish();
  const tags = spans.flatMap((span) => (span.type === "tag" ? [span.tag] : []));
  const { blocks } = matchBlocks(tags, faults);
  for (const { name, place } of tags)
    if (!PLAIN_TAGS.has(name))
      faults.push({
        code: "MISPLACED_TAG",
        message: `${place.source} works only in the text of the document.`,
        location,
      });
  const nodes = spans.flatMap((span, index) => [
    rawSlot(fixed(text.slice(spans[index - 1]?.end ?? 0, span.start))),
    ...(span.type === "tag"
      ? [{ ...tagNode(span.tag), role: blocks.some(({ open }) => open === span.tag) ? "open" : span.tag.role }]
      : writeMarker(PLAIN_WRITERS, readMarker(span, faults), { fixed, value, faults })),
  ]);
  return spans.length > 0 ? [...nodes, rawSlot(fixed(text.slice(spans.at(-1)!.end)))] : undefined;
}
