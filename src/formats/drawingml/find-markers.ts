import { MarkerScanner } from "../../language/marker-scanner.js";
import { child, clone, element, elementsOf, textOf, type XmlElement } from "../../package/xml/tree.js";
import type { SourceContext } from "../contract/source.js";
import type { LikelyMistakes } from "../markers/likely-mistakes.js";
import { readMarker } from "../markers/read-marker.js";
import { labelBehind, withBoxes } from "../markers/typed-boxes.js";
import { markerNode, nodeOfTag, SILENT } from "../program/nodes.js";
import { cutPieces, dissolveGroups, edgesOf, joinedText, replaceSpans, type RunPiece } from "../program/split-runs.js";

const PARAGRAPH_PROPERTIES = new Set(["a:pPr", "a:endParaRPr"]);
/** Replaces the markers in the paragraphs of a shape, cell or title, however Office split them, with nodes. */
export function findMarkers(
  body: XmlElement,
  location: string,
  context: SourceContext,
  mistakes: LikelyMistakes,
): void {
  const scanner = new MarkerScanner(context.faults);
  const paragraphs = elementsOf(body, "a:p");
  for (const [index, paragraph] of paragraphs.entries()) {
    const own = paragraphs.length > 1 ? `${location}, paragraph ${index + 1}` : location;
    const pieces = piecesOf(paragraph);
    const text = joinedText(pieces);
    const spans = scanner.scan(text, own);
    mistakes.read(text, spans, own);
    if (spans.length === 0) continue;
    context.texts.set(own, text);
    const bound = withBoxes(spans, text);
    cutPieces(pieces, edgesOf(bound), (run, share) => runOf(child(run, "a:rPr"), share));
    dissolveGroups(paragraph);
    replaceSpans(piecesOf(paragraph), bound, (span, run) => {
      if (span.type === "tag") return nodeOfTag(span.tag);
      const properties = elementsOf(run, "a:rPr");
      // Office's note that the marker is misspelt.
      delete properties[0]?.attributes.err;
      return markerNode({ ...readMarker(span, context.faults), label: labelBehind(span, text) }, properties);
    });
    dissolveGroups(paragraph);
  }
  scanner.finish();
}

export function runOf(properties: XmlElement | undefined, text: XmlElement | string): XmlElement {
  return element("a:r", {}, [...(properties ? [clone(properties)] : []), element("a:t", {}, [text])]);
}

/** A paragraph's children, less its properties. */
export function contentOf(paragraph: XmlElement): XmlElement[] {
  return elementsOf(paragraph).filter(({ name }) => !PARAGRAPH_PROPERTIES.has(name));
}

/** True for a tag, a comment, a line break and a run of spaces. */
export function isBlank(node: XmlElement): boolean {
  return ["#tag", SILENT, "a:br"].includes(node.name) || (node.name === "a:r" && textOf(node).trim() === "");
}

export function isTagOrComment({ name }: XmlElement): boolean {
  return name === "#tag" || name === SILENT;
}

export function holdsOnlyTags(content: readonly XmlElement[]): boolean {
  return content.every(isBlank) && content.some(isTagOrComment);
}

function piecesOf(paragraph: XmlElement): RunPiece[] {
  let start = 0;
  return contentOf(paragraph)
    .map((node) => {
      const text = node.name === "a:r" ? textOf(child(node, "a:t") ?? "") : node.name === "a:br" ? "\n" : "\ufffc";
      const piece = { node, start, text };
      start += text.length;
      return piece;
    })
    .filter(({ text }) => text !== "");
}
