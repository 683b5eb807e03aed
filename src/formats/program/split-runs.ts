import type { Span } from "../../language/marker-scanner.js";
import { become } from "../../package/xml/editing.js";
import { rewrite, type XmlElement } from "../../package/xml/tree.js";
import { GROUP, group } from "./nodes.js";

/** A run with one child, or a checkbox control, and its share of the paragraph's text. */
export interface RunPiece {
  node: XmlElement;
  start: number;
  text: string;
}

export function joinedText(pieces: readonly RunPiece[]): string {
  return pieces.map(({ text }) => text).join("");
}

export function dissolveGroups(parent: XmlElement): void {
  rewrite(parent, (node) => (node.name === GROUP ? node.children : undefined));
}

export function edgesOf(spans: readonly Span[]): number[] {
  return spans.flatMap(({ start, end }) => [start, end]);
}

/** A run of a paragraph with its text, or a marker or tag, which has none. */
export interface Found {
  node: XmlElement;
  text?: string;
}

/** Splits each run that spans one of the offsets into a group of runs, which `runLike` makes. */
export function cutPieces(
  pieces: readonly RunPiece[],
  offsets: readonly number[],
  runLike: (run: XmlElement, text: string) => XmlElement,
): void {
  const cuts = [...new Set(offsets)].sort((left, right) => left - right);
  let next = 0;
  for (const { node, start, text } of pieces) {
    const bounds = [0];
    for (; next < cuts.length && cuts[next]! < start + text.length; next++)
      if (cuts[next]! > start) bounds.push(cuts[next]! - start);
    if (bounds.length === 1) continue;
    const runs = bounds.map((from, index) => runLike(node, text.slice(from, bounds[index + 1])));
    become(node, () => group(runs));
  }
}

/** Turns the first run of each span into the marker's node and removes the others. The runs must be cut at its edges. */
export function replaceSpans(
  pieces: readonly RunPiece[],
  spans: readonly Span[],
  nodeFor: (span: Span, run: XmlElement) => XmlElement,
): Found[] {
  const sequence: Found[] = [];
  let index = 0;
  for (const piece of pieces) {
    while (spans[index] && spans[index]!.end <= piece.start) index++;
    const span = spans[index];
    if (!span || piece.start < span.start) sequence.push(piece);
    else if (piece.start > span.start) become(piece.node, () => group([]));
    else {
      become(piece.node, (run) => nodeFor(span, run));
      sequence.push({ node: piece.node });
    }
  }
  return sequence;
}
