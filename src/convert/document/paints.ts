import { OBJECT, piecesOf } from "../../formats/word/typed/reading/pieces.js";
import { cellsOf, runOf, textElement } from "../../formats/word/wordml/structure.js";
import { child, type XmlElement } from "../../package/xml/tree.js";
import { quote } from "../expressions/filters.js";
import { enclosing, type Edit, type Paragraph } from "../model.js";
import type { Written } from "../writing/marker-writer.js";

/** Text up to a tag, tab, break or picture. */
const WORDS = new RegExp(`[^\\0\\s${OBJECT}][^\\0\\t\\n${OBJECT}]*`, "g");

/** The marker of each tag that colours a whole element, by that element. It paints an empty text: `${""?color(…)}`. */
export type Paints = ReadonlyMap<XmlElement, string>;

export function textColours(written: readonly Written[]): Paints {
  const colours = new Map<XmlElement, string>();
  for (const { step, markup, isCarried } of written) {
    const { statement } = step;
    if (isCarried && statement.type === "paint" && statement.builtin === "color") colours.set(statement.over!, markup);
  }
  return colours;
}

/** Gives code the colour of the innermost painted element around the paragraph. Undefined where there is none. */
function painterOf({ ancestors }: Paragraph, colours: Paints): ((code: string) => string) | undefined {
  const painted = ancestors.find((node) => colours.has(node));
  return painted && ((code) => colours.get(painted)!.replace('""', () => code));
}

/** A tag's markup, in the colour of its paragraph if it prints plain text. */
export function colouredMarkup({ step, markup, isCarried }: Written, colours: Paints): string {
  const { statement, tag } = step;
  const paint = painterOf(tag.paragraph, colours);
  if (!paint || !isCarried || tag.place || statement.type !== "print" || statement.as) return markup;
  return markup.replace(/\$\{(.*)\}$/s, (_, code: string) => paint(`(${code})`));
}

/** docgate colours only markers, so the fixed text of a coloured paragraph becomes markers too, run by run. */
export function colouredText(paragraph: Paragraph, tags: readonly Edit[], colours: Paints): Edit[] {
  const paint = painterOf(paragraph, colours);
  if (!paint) return [];
  const blank = (text: string, { start, end }: Edit): string =>
    text.slice(0, start).padEnd(end, "\0") + text.slice(end);
  const fixed = tags.reduce(blank, paragraph.text);
  return piecesOf(paragraph.node).flatMap(({ start, text }) =>
    [...fixed.slice(start, start + text.length).matchAll(WORDS)].map(({ 0: words, index }) => ({
      start: start + index,
      end: start + index + words.length,
      text: paint(quote(words)),
    })),
  );
}

/** docgate fills only cells, so a row's fill is repeated in its other cells. It comes first, and a cell's own wins. */
export function fillRows(written: readonly Written[]): void {
  for (const { step, markup, isCarried } of written) {
    const { statement, tag } = step;
    if (!isCarried || statement.type !== "paint" || statement.builtin !== "fill" || !statement.over) continue;
    for (const cell of cellsOf(statement.over)) {
      const paragraph = child(cell, "w:p");
      if (!paragraph || cell === enclosing(tag, "w:tc")) continue;
      const properties = child(paragraph, "w:pPr");
      const start = properties ? paragraph.children.indexOf(properties) + 1 : 0;
      paragraph.children.splice(start, 0, runOf(undefined, textElement(markup)));
    }
  }
}
