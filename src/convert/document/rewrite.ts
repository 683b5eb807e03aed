import { group } from "../../formats/program/nodes.js";
import { dissolveGroups } from "../../formats/program/split-runs.js";
import { remainsOf } from "../../formats/word/typed/draft/content.js";
import { cutParagraph, OBJECT } from "../../formats/word/typed/reading/pieces.js";
import { cellsOf, runOf, textElement } from "../../formats/word/wordml/structure.js";
import { append, become } from "../../package/xml/editing.js";
import { child, element, rewrite, valueAt, type XmlElement } from "../../package/xml/tree.js";
import { enclosing, type Edit, type Paragraph, type PlainPlace, type TagDestination, type Tag } from "../model.js";
import type { Written } from "../writing/marker-writer.js";
import { colouredMarkup, colouredText, fillRows, textColours } from "./paints.js";

/** Text that only docgate would take for a marker. */
const LOOKS_LIKE_MARKER = /[$#@](?=\{)|[<[](?=\/?[#@]\p{L}|#--)/gu;

/** Puts the markers in the tags' places. Each takes the format of its tag's first character. */
export function rewritePart(root: XmlElement, paragraphs: readonly Paragraph[], written: readonly Written[]): void {
  const edits = new Map<Tag, Edit>();
  const moved = new Map<XmlElement, { side: TagDestination["side"]; markup: string }[]>();
  const removed = new Set(written.flatMap(({ step }) => step.removes ?? []));
  const cleared = new Set(written.flatMap(({ step }) => (step.clears && enclosing(step.tag, step.clears)) || []));
  const colours = textColours(written);
  for (const each of written) {
    const { step, isCarried } = each;
    const markup = colouredMarkup(each, colours);
    const { tag } = step;
    const edit = edits.get(tag) ?? { start: tag.start, end: tag.end, text: "" };
    edit.end = Math.max(edit.end, step.swallowsTo ?? 0);
    edits.set(tag, edit);
    if (step.position) append(moved, step.position.node, { side: step.position.side, markup });
    else edit.text += markup;
    // A refusal must stay in the file.
    if (!isCarried && !step.position) for (const node of tag.paragraph.ancestors) removed.delete(node);
  }

  const byParagraph = new Map<Paragraph, Edit[]>();
  const byPlace = new Map<PlainPlace, Edit[]>();
  for (const [{ place, paragraph }, edit] of edits) {
    if (place) append(byPlace, place, edit);
    else append(byParagraph, paragraph, edit);
  }
  for (const [place, own] of byPlace) editPlace(place, own);
  for (const paragraph of paragraphs) {
    const tags = byParagraph.get(paragraph) ?? [];
    const own = [...tags, ...colouredText(paragraph, tags, colours)];
    const isCleared = paragraph.ancestors.some((node) => cleared.has(node));
    editParagraph(paragraph.node, [...own, ...escapes(paragraph.text, own)], isCleared ? own : undefined);
  }
  fillRows(written);

  rewrite(root, (node) => {
    if (!moved.has(node) && !removed.has(node)) return undefined;
    const at = (wanted: TagDestination["side"], holder: (markup: string) => XmlElement): XmlElement[] => {
      const markup = moved.get(node)?.flatMap(({ side, markup }) => (side === wanted ? [markup] : []));
      return markup?.length ? [holder(markup.join(""))] : [];
    };
    const sibling = (markup: string): XmlElement =>
      node.name === "w:tr" ? rowLike(node, markup) : paragraphWith(markup);
    node.children.splice(
      child(node, "w:tcPr") ? node.children.indexOf(child(node, "w:tcPr")!) + 1 : 0,
      0,
      ...at("first", paragraphWith),
    );
    node.children.push(...at("last", paragraphWith));
    return [...at("before", sibling), ...(removed.has(node) ? remainsOf([node]) : [node]), ...at("after", sibling)];
  });
}

function escapes(text: string, edits: readonly Edit[]): Edit[] {
  const isText = (index: number): boolean => !edits.some(({ start, end }) => index >= start && index < end);
  return [...text.matchAll(LOOKS_LIKE_MARKER)]
    .filter(({ index }) => isText(index) && isText(index + 1))
    .map(({ 0: sign, index }) => ({ start: index, end: index + 1, text: `\${'${sign}'}` }));
}

function editPlace({ kind, text, write }: PlainPlace, edits: readonly Edit[]): void {
  const splice = (whole: string, { start, end, text: markup }: Edit): string =>
    whole.slice(0, start) + (kind === "address" ? encodeURI(markup) : markup) + whole.slice(end);
  write(edits.toSorted((left, right) => right.start - left.start).reduce(splice, text));
}

/** With `only`, all other text goes. */
function editParagraph(paragraph: XmlElement, edits: readonly Edit[], only?: readonly Edit[]): void {
  if (edits.length === 0 && !only) return;
  const cuts = edits.flatMap(({ start, end }) => [start, end]);
  for (const piece of cutParagraph(paragraph, cuts)) {
    const edit = (only ?? edits).find(({ start, end }) => piece.start >= start && piece.start < end);
    if (edit?.start === piece.start && edit.text)
      become(piece.node, (run) => runOf(child(run, "w:rPr"), textElement(edit.text)));
    else if ((edit || only) && piece.text !== OBJECT) become(piece.node, () => group([]));
  }
  dissolveGroups(paragraph);
}

function paragraphWith(markup: string): XmlElement {
  return element("w:p", {}, [runOf(undefined, textElement(markup))]);
}

/** A row that holds only tags disappears from each document. */
function rowLike(row: XmlElement, markup: string): XmlElement {
  const columns = cellsOf(row).reduce((sum, cell) => sum + Number(valueAt(cell, "w:tcPr", "w:gridSpan") ?? 1), 0);
  const properties = element("w:tcPr", {}, [element("w:gridSpan", { "w:val": String(columns) })]);
  return element("w:tr", {}, [element("w:tc", {}, [properties, paragraphWith(markup)])]);
}
