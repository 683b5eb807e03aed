import { descendants, elementsOf, type XmlElement } from "../../package/xml/tree.js";
import { isRichMarker, isTag } from "../program/nodes.js";
import { expandMarkers } from "../writers/node-writers.js";
import { guardParagraphs } from "./cover-paragraphs.js";
import { placeRichText } from "./rich-text.js";
import type { TextHost, TextWriters } from "./text-host.js";
import { misplaced } from "./wide-blocks.js";

const MISPLACED: Record<string, string | undefined> = {
  include: "works only in Word.",
  pagebreak: "works only in Word.",
  sheet: "works only in Excel.",
  columns: "must open and close in one table cell, outside any other block in that cell.",
};

/** Replaces the markers of a text whose blocks are arranged with runs and slots. */
export function expandText(body: XmlElement, writers: TextWriters, host: TextHost): void {
  for (const { tag } of descendants(body, "#tag").filter(isTag)) {
    const why = MISPLACED[tag.name];
    if (why && tag.role !== "close") host.faults.push(misplaced(tag.place, why));
  }
  body.children = elementsOf(body).flatMap((node) =>
    node.children.some(isRichMarker) ? placeRichText(node, host) : [node],
  );
  expandMarkers(body, writers, host);
  guardParagraphs(body);
}
