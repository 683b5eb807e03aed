import type { Writer } from "../../language/host.js";
import { become } from "../../package/xml/editing.js";
import { child, descendants, elementsOf, type XmlElement } from "../../package/xml/tree.js";
import { isMergeMarker, isPictureMarker, isRichMarker } from "../writers/marker-kinds.js";
import { actionSlot, group, isTag, lastBuiltin, tokenSlot, type Marker } from "../program/nodes.js";
import type { RenderState } from "../program/render-state.js";
import { guardParagraphs } from "./cover-paragraphs.js";
import { runOf } from "./find-markers.js";
import { link } from "./link.js";
import { placeRichText } from "./rich-text.js";
import { propertiesOf, textWriter } from "./runs.js";
import { badMarker, type TextHost } from "./text-host.js";
import { misplaced } from "./wide-blocks.js";

const MISPLACED: Record<string, string | undefined> = {
  include: "works only in Word.",
  pagebreak: "works only in Word.",
  sheet: "works only in Excel.",
  columns: "must open and close in one table cell, outside any other block in that cell.",
};

/** Replaces the markers of a text whose blocks are arranged with runs and slots. */
export function expandText(body: XmlElement, host: TextHost): void {
  for (const { tag } of descendants(body, "#tag").filter(isTag)) {
    const why = MISPLACED[tag.name];
    if (why && tag.role !== "close") host.faults.push(misplaced(tag.place, why));
  }
  body.children = elementsOf(body).flatMap((node) =>
    node.children.some(isRichMarker) ? placeRichText(node, host) : [node],
  );
  for (const marker of descendants(body, "#marker")) become(marker, (former) => expand(former as Marker, host));
  guardParagraphs(body);
}

function expand(marker: Marker, host: TextHost): XmlElement {
  if (marker.kind === "checkbox") return checkbox(marker);
  if (lastBuiltin(marker)?.name === "link") return link(marker, host);
  const { place } = marker;
  if (isPictureMarker(marker))
    host.faults.push(
      badMarker(place, "must be the only text of a shape on a slide, or stand in a picture's alt text."),
    );
  else if (isMergeMarker(marker as XmlElement))
    host.faults.push(badMarker(place, "merges table cells, so it must stand in a table."));
  else return printedRun(marker, textWriter(propertiesOf(marker)));
  return group([]);
}

export function printedRun(marker: Marker, write: Writer<RenderState>): XmlElement {
  const { expression, place } = marker;
  return runOf(child(marker, "a:rPr"), tokenSlot({ type: "print", expression, place, write }));
}

function checkbox(marker: Marker): XmlElement {
  const operands = [{ expression: marker.expression, use: { as: "tick" as const, label: marker.label } }];
  const box = actionSlot({ name: "checkbox", operands, run: (_, [isTicked]) => (isTicked ? "☑" : "☐") }, marker.place);
  return runOf(child(marker, "a:rPr"), box);
}
