import { become, contains } from "../../../../package/xml/editing.js";
import { child, clone, element, elementsOf, removeChildren, type XmlElement } from "../../../../package/xml/tree.js";
import { group } from "../../../program/nodes.js";
import { ensureChild, setChild } from "../../wordml/child-order.js";
import { fieldMark, fieldRuns } from "../../wordml/field-codes.js";
import { rangeMarkOf } from "../../wordml/ranges.js";
import { styleIdOf, type Styles } from "../../wordml/styles.js";
import { resultOf, textIn, type Paragraph, type WordField } from "./read-stories.js";
import { isRun, remove, textRun } from "./show-value.js";

export interface ContentsEntry {
  /** The name of its paragraph style, such as `toc 2`. */
  style: string;
  level: number;
  number: string;
  text: string;
  bookmark: string;
  /** What stands before its page number. Undefined when it has none. */
  pageSeparator: string | undefined;
  isLink: boolean;
}

const INDENT_PER_LEVEL = 220;
const NUMBER_WIDTH = 440;

/** Writes a table of contents or of figures anew, in the look of the entries that it had. */
export class ContentsWriter {
  readonly #former: Paragraph[];
  /** Until the pages are laid out, an entry keeps its number, and a new one takes the one before. */
  readonly #pages: Map<string, string>;
  #page = "1";
  /** The first former entry in each style. */
  readonly #models: Map<string, Paragraph>;

  constructor(
    private readonly field: WordField,
    paragraphs: readonly Paragraph[],
    private readonly styles: Styles,
    private readonly textWidth: number,
  ) {
    this.#former = paragraphs.filter(
      ({ leaves, from, to }) => leaves === field.leaves && to >= field.from && from < field.to,
    );
    this.#models = new Map(this.#former.toReversed().map((former) => [styles.nameOf(styleIdOf(former.node)), former]));
    this.#pages = new Map(
      this.#former.flatMap((paragraph) => {
        const [, text, page] = /([^\t]*)\t(\w+)$/.exec(textIn(paragraph)) ?? [];
        return page ? [[text!.trim(), page]] : [];
      }),
    );
  }

  write(entries: ContentsEntry[]): void {
    const { field } = this;
    const [first, last] = [field.paragraph.node, field.lastParagraph.node];
    const { leaves, from, to } = resultOf(field);
    const written = entries.length > 0 ? entries.map((entry) => this.#paragraph(entry)) : [element("w:p")];
    const endsInEntry = first === last || textIn({ ...field.lastParagraph, to }) !== "";
    const opening = [...splitAt(first, leaves[from]!.node, field.separator === undefined ? 0 : 1)[0]];
    if (field.separator === undefined) opening.push(fieldMark("separate"));
    const closing = splitAt(last, leaves[to - 1]!.node, 0)[1];
    for (const leaf of leaves.slice(from + 1, to - 1).filter(isRun)) remove(leaf.node);

    const start = written[0]!;
    start.children.splice(child(start, "w:pPr") ? 1 : 0, 0, ...opening);
    const section = child(last, "w:pPr", "w:sectPr");
    if (endsInEntry && !section) written.at(-1)!.children.push(...closing);
    else written.push(element("w:p", {}, [...elementsOf(last, "w:pPr"), ...closing]));
    const kept = new Set([...opening, ...closing]);
    for (const { node } of this.#former) {
      const marks = elementsOf(node).filter((inner) => rangeMarkOf(inner) && !kept.has(inner));
      become(node, () => group(node === first ? [...marks, ...written] : marks));
    }
  }

  #paragraph(entry: ContentsEntry): XmlElement {
    const { number, text, bookmark, pageSeparator, isLink } = entry;
    const model = this.#models.get(entry.style);
    const look = model && lookOf(model);
    const runs = [textRun(number ? `${number}\t${text}` : text, look)];
    if (pageSeparator !== undefined) {
      this.#page = this.#pages.get(text) ?? this.#page;
      runs.push(textRun(pageSeparator, look), ...fieldRuns(`PAGEREF ${bookmark} \\h`, textRun(this.#page, look)));
    }
    const content = isLink ? [element("w:hyperlink", { "w:anchor": bookmark, "w:history": "1" }, runs)] : runs;
    const paragraph = element("w:p", {}, [...elementsOf(model?.node, "w:pPr").map(clone), ...content]);
    const properties = ensureChild(paragraph, "w:pPr");
    // Pages numbers its entries as a list. Here the number is part of the text.
    removeChildren(properties, "w:sectPr", "w:numPr");
    const id = this.styles.idOf(entry.style);
    if (id) setChild(properties, element("w:pStyle", { "w:val": id }));
    else if (!model) setChild(properties, element("w:ind", { "w:left": String((entry.level - 1) * INDENT_PER_LEVEL) }));
    this.#setTabs(paragraph, entry);
    return paragraph;
  }

  /** Where the entry's style and model lack them, adds a stop for the text behind a number, and one for the page. */
  #setTabs(paragraph: XmlElement, { number, level }: ContentsEntry): void {
    const stops = this.styles.tabsOf(paragraph).map(({ attributes }) => attributes["w:val"]);
    const add = (attributes: Record<string, string>): void =>
      void ensureChild(paragraph, "w:pPr", "w:tabs").children.push(element("w:tab", attributes));
    const textStart = (level - 1) * INDENT_PER_LEVEL + Math.max(NUMBER_WIDTH, 130 * number.length + 130);
    const hasLeft = stops.includes("left") || stops.includes("start");
    if (number && !hasLeft) add({ "w:val": "left", "w:pos": String(textStart) });
    if (!number && hasLeft) {
      const own = child(paragraph, "w:pPr", "w:tabs");
      if (own) own.children = elementsOf(own).filter(({ attributes }) => attributes["w:val"] !== "left");
    }
    if (!stops.includes("right") && !stops.includes("end"))
      add({ "w:val": "right", "w:leader": "dot", "w:pos": String(Math.round(this.textWidth)) });
    if (child(paragraph, "w:pPr", "w:tabs")?.children.length === 0)
      removeChildren(child(paragraph, "w:pPr")!, "w:tabs");
  }
}

/** The content of a paragraph before and from the child that is or holds the run, shifted by `offset`. */
function splitAt(paragraph: XmlElement, run: XmlElement, offset: number): [XmlElement[], XmlElement[]] {
  const content = elementsOf(paragraph).filter(({ name }) => name !== "w:pPr");
  const index = content.findIndex((node) => node === run || contains(node, (inner) => inner === run)) + offset;
  return [content.slice(0, index), content.slice(index)];
}

/** Word hides the link style of an entry in print, and other readers do not. */
function lookOf({ leaves, from, to }: Paragraph): XmlElement | undefined {
  const shown = leaves.slice(from, to).find(({ text, hiddenIn }) => text.trim() && !hiddenIn);
  const properties = child(shown?.node, "w:rPr");
  const look = properties && clone(properties);
  if (look) removeChildren(look, "w:rStyle", "w:webHidden");
  return look;
}
