import { MarkerScanner, type Span } from "../../../../language/marker-scanner.js";
import { contains } from "../../../../package/xml/editing.js";
import { child, clone, descendants, findAll, walk, type XmlElement } from "../../../../package/xml/tree.js";
import type { LikelyMistakes } from "../../../markers/likely-mistakes.js";
import { writesParagraphs } from "../../../markers/marker.js";
import { readMarker } from "../../../markers/read-marker.js";
import { isTag, markerNode, nodeOfTag, type Annotated } from "../../../program/nodes.js";
import {
  dissolveGroups,
  edgesOf,
  joinedText,
  replaceSpans,
  type Found,
  type RunPiece,
} from "../../../program/split-runs.js";
import { cellWidth, sectionWidth, textBoxWidth } from "../../wordml/column-width.js";
import { annotationType } from "../../wordml/ranges.js";
import { gridCellsOf, rowsOf, STORIES } from "../../wordml/structure.js";
import { BOX_CHARACTERS } from "../draft/boxes.js";
import { isBlank } from "../draft/content.js";
import type { Draft } from "../draft/draft.js";
import { partsOf } from "../draft/placeholder.js";
import { bindAltText, bindMarkers, endingPicture } from "./bind-markers.js";
import type { WithRowOrCellPrefix } from "./merge-fields.js";
import { cutParagraph, piecesOf } from "./pieces.js";

const BOX_OR_PICTURE = new Set(["checkbox", "picture"]);

/** Replaces the markers that were typed in paragraphs, however Word split them, with nodes of their own. */
export function findMarkers(draft: Draft, mistakes: LikelyMistakes): void {
  const [body] = descendants(draft.main.root, "w:body");
  const width = sectionWidth(descendants(body!, "w:sectPr").at(-1));
  for (const { root } of draft.stories) {
    for (const story of STORIES.has(root.name) ? [root] : outermostStories(root))
      new StoryReader(draft, mistakes).read(story, width);
  }
}

function outermostStories(root: XmlElement): XmlElement[] {
  const isStory = ({ name }: XmlElement): boolean => STORIES.has(name);
  return findAll(root, isStory, (node) => !isStory(node) && annotationType(node) !== "Word.Comment");
}

class StoryReader {
  readonly #scanner: MarkerScanner;

  constructor(
    private readonly draft: Draft,
    private readonly mistakes: LikelyMistakes,
  ) {
    this.#scanner = new MarkerScanner(draft.context.faults);
  }

  read(story: XmlElement, width: number): void {
    this.#readBlocks(story, width);
    this.#scanner.finish();
  }

  #readBlocks(container: XmlElement, outerWidth: number): void {
    const sections = container.name === "w:body" ? descendants(container, "w:sectPr") : [];
    let section = 0;
    let previous: XmlElement | undefined;
    walk(container, (node) => {
      const width = sections[section] ? sectionWidth(sections[section]) : outerWidth;
      if (node.name === "w:tbl") {
        for (const cell of rowsOf(node).flatMap(gridCellsOf)) this.#readBlocks(cell.cell, cellWidth(node, cell, width));
        previous = undefined;
      } else if (node.name === "w:p") {
        this.#readInnerStories(node, width);
        this.#readParagraph(node, width, previous);
        if (!isBlank(node) || contains(node, isTag)) previous = node;
      } else if (node.name === "w:sectPr") this.#readInnerStories(node, width);
      else return true;
      if (node.name === "w:sectPr" || child(node, "w:pPr", "w:sectPr")) section++;
      return false;
    });
  }

  #readInnerStories(holder: XmlElement, width: number): void {
    walk(holder, (node) => {
      if (node.name !== "w:r" && node.name !== "w:hdr" && node.name !== "w:ftr") return true;
      for (const story of STORIES.has(node.name) ? [node] : outermostStories(node)) {
        new StoryReader(this.draft, this.mistakes).read(
          story,
          story.name === "w:txbxContent" ? textBoxWidth(node, width) : width,
        );
      }
      return false;
    });
  }

  #readParagraph(paragraph: Annotated, width: number, previous: XmlElement | undefined): void {
    const location = paragraph.location ?? "a note or header that is not shown";
    const text = joinedText(piecesOf(paragraph));
    const spans = this.#scanner.scan(text, location);
    this.mistakes.read(text, spans, location);
    this.draft.context.texts.set(location, text);
    if (spans.length > 0) {
      const boxes = spans.some(({ type }) => type === "checkbox") ? [...text.matchAll(BOX_CHARACTERS)] : [];
      this.#warnOfLateBoxes(
        text,
        spans,
        boxes.map(({ index }) => index),
        location,
      );
      const cuts = [...edgesOf(spans), ...boxes.flatMap(({ index }) => [index, index + 1])];
      const sequence = this.#replaceWithMarkers(cutParagraph(paragraph, cuts), spans, width);
      if (spans.some(({ type }) => BOX_OR_PICTURE.has(type)))
        bindMarkers(paragraph, sequence, previous && endingPicture(previous));
      dissolveGroups(paragraph);
    }
    bindAltText(paragraph, location, width, this.draft.context.faults);
    for (const half of partsOf(paragraph, "w:rt", "w:rubyBase")) this.#readRubyHalf(half, location, width);
  }

  /** A marker ticks the box before it. Without one it prints its own, and a box behind it stays empty. */
  #warnOfLateBoxes(text: string, spans: readonly Span[], boxes: number[], location: string): void {
    const first = spans.find(({ type }) => type === "checkbox");
    const box = boxes[0];
    if (!first || box === undefined || box < first.end || text.slice(first.end, box).trim()) return;
    const typed = text.slice(first.start, first.end);
    this.draft.warn(
      "BOX_AFTER_MARKER",
      location,
      `The box behind ${typed} is never ticked. Type ${text[box]}${typed} instead.`,
    );
  }

  /** A phonetic guide and the text below it take values, but nothing that shapes the paragraph. */
  #readRubyHalf(half: XmlElement, location: string, width: number): void {
    const spans = new MarkerScanner(this.draft.context.faults).scan(joinedText(piecesOf(half)), location);
    const isText = (span: Span): boolean => span.type === "print" && !writesParagraphs(readMarker(span, []));
    if (spans.length === 0 || !spans.every(isText)) return;
    this.#replaceWithMarkers(cutParagraph(half, edgesOf(spans)), spans, width);
    dissolveGroups(half);
  }

  #replaceWithMarkers(pieces: RunPiece[], spans: readonly Span[], columnWidth: number): Found[] {
    return replaceSpans(pieces, spans, (span, run) => {
      const properties: WithRowOrCellPrefix | undefined = child(run, "w:rPr");
      if (span.type === "tag") return { ...nodeOfTag(span.tag), prefix: properties?.prefix };
      return markerNode(readMarker(span, this.draft.context.faults), properties && [clone(properties)], columnWidth);
    });
  }
}
