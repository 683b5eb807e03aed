import type { Problem } from "../../../../errors/docgate-error.js";
import { MarkerScanner } from "../../../../language/marker-scanner.js";
import { become } from "../../../../package/xml/editing.js";
import { child, findAll, walk, type XmlElement } from "../../../../package/xml/tree.js";
import { readMarker } from "../../../markers/read-marker.js";
import { group, isMarker, isTag, markerNode, SILENT, type MarkerNode } from "../../../program/nodes.js";
import { joinedText, type Found } from "../../../program/split-runs.js";
import { findFieldCodes } from "../../wordml/field-codes.js";
import { isBox, isLegacyBox } from "../draft/boxes.js";
import { ALT_TEXT_ATTRIBUTES, isPlaceholder, partsOf } from "../draft/placeholder.js";
import { cutParagraph, OBJECT, piecesOf } from "./pieces.js";

const LABEL_END = /[;；\t\n\ufffc]/;

/** Gives each `#{…}` its box and label, and each `@{…}` its placeholder. */
export function bindMarkers(
  paragraph: XmlElement,
  sequence: readonly Found[],
  pictureAbove: XmlElement | undefined,
): void {
  let box: Candidate | undefined;
  const pictures: Candidate[] = pictureAbove ? [{ node: pictureAbove, tagsBefore: 0 }] : [];
  let tags = 0;
  sequence.forEach(({ node }, index) => {
    if (isTag(node)) tags++;
    else if (!isMarker(node)) {
      if (isBox(node)) box = { node, tagsBefore: tags };
      else if (isUnbound(node)) pictures.push({ node, tagsBefore: tags });
    } else if (node.kind === "checkbox") {
      node.label = labelAfter(sequence, index);
      if (box) bind(node, box, tags, paragraph);
      box = undefined;
    } else if (node.sign === "@" && pictures.length > 0) bind(node, pictures.pop()!, tags, paragraph);
  });
  // Marks the paragraph as one that disappears if nothing else is left in it.
  if (pictureAbove && isMarker(pictureAbove)) paragraph.children.push(group([], SILENT));
}

interface Candidate {
  node: XmlElement;
  tagsBefore: number;
}

/** The pair stands where the box or picture stood, unless a tag between them decides whether the marker counts. */
function bind(marker: MarkerNode, { node, tagsBefore }: Candidate, tags: number, paragraph: XmlElement): void {
  const bound: MarkerNode = { ...marker, children: [...marker.children, { ...node }] };
  const rest = tags > tagsBefore ? restOfField(node, paragraph) : undefined;
  const [kept, ...left] = rest ? [marker, node, ...rest] : [node, marker];
  const moved = rest?.map((run) => ({ ...run })) ?? [];
  for (const gone of left) become(gone, () => group([], SILENT));
  become(kept, () => (moved.length > 0 ? group([bound, ...moved]) : bound));
}

/** The further runs of a legacy box, which must move with its first. Undefined when they cannot be moved. */
function restOfField(first: XmlElement, paragraph: XmlElement): XmlElement[] | undefined {
  const begin = child(first, "w:fldChar");
  if (!isLegacyBox(begin)) return [];
  const end = findFieldCodes(paragraph).find((field) => field.begin === begin)?.end;
  const isWhole = (node: XmlElement): boolean => node.name === "w:r" || isTag(node) || isMarker(node);
  const runs = findAll(paragraph, isWhole, (node) => !isWhole(node));
  const last = runs.findIndex((run) => end && run.children.includes(end));
  const rest = runs.slice(runs.indexOf(first) + 1, last + 1);
  return last >= 0 && rest.every(({ name }) => name === "w:r") ? rest : undefined;
}

function labelAfter(sequence: readonly Found[], markerIndex: number): string | undefined {
  let label = "";
  for (let index = markerIndex + 1; index < sequence.length && !LABEL_END.test(label); index++) {
    const { node, text } = sequence[index]!;
    if (text === undefined || isBox(node)) break;
    label += text;
  }
  return label.split(LABEL_END, 1)[0]!.replaceAll("\u00a0", " ").trim() || undefined;
}

/** The unbound picture that a paragraph ends with. A tag after it would stand between it and its marker. */
export function endingPicture(paragraph: XmlElement): XmlElement | undefined {
  if (!joinedText(piecesOf(paragraph)).trimEnd().endsWith(OBJECT)) return undefined;
  const { node: last } = cutParagraph(paragraph, []).findLast(({ text }) => text.trim() !== "")!;
  let isLast = false;
  walk(paragraph, (node) => {
    if (node === last || isTag(node)) isLast = node === last;
    return node !== last;
  });
  return isLast && isPlaceholder(last) ? last : undefined;
}

/** The alt texts of a picture that hold an `@{…}`, as elements with the name of an attribute. */
function markedAltTexts(run: XmlElement): [XmlElement, string][] {
  return partsOf(run, ...Object.keys(ALT_TEXT_ATTRIBUTES)).flatMap((holder) =>
    ALT_TEXT_ATTRIBUTES[holder.name]!.filter((attribute) => holder.attributes[attribute]?.includes("@{")).map(
      (attribute): [XmlElement, string] => [holder, attribute],
    ),
  );
}

function isUnbound(run: XmlElement): boolean {
  return isPlaceholder(run) && markedAltTexts(run).length === 0;
}

/** Makes a marker of each picture whose alt text holds an `@{…}`, and takes that out of the alt text. */
export function bindAltText(paragraph: XmlElement, location: string, columnWidth: number, faults: Problem[]): void {
  const isMarked = ({ node }: Found): boolean => isPlaceholder(node) && !isUnbound(node);
  if (!piecesOf(paragraph).some(isMarked)) return;

  for (const { node: run } of cutParagraph(paragraph, []).filter(isMarked)) {
    let marker: MarkerNode | undefined;
    for (const [holder, attribute] of markedAltTexts(run)) {
      const text = holder.attributes[attribute]!;
      const span = new MarkerScanner(faults).scan(text, `${location}, alt text`).find(({ type }) => type === "picture");
      if (span?.type !== "picture") continue;
      holder.attributes[attribute] = (text.slice(0, span.start) + text.slice(span.end)).trim();
      marker ??= markerNode(readMarker(span, faults), [], columnWidth);
    }
    if (marker) become(run, (picture) => ({ ...marker, children: [picture] }));
  }
}
