import { valueAt, type XmlElement } from "../../../../package/xml/tree.js";
import { levelIn, ListCounter, listLabel, readLists, type List } from "../../wordml/list-counts.js";
import { styleIdOf, type Styles } from "../../wordml/styles.js";
import type { Paragraph } from "./read-stories.js";

/** Where a paragraph stands in its list. */
interface ListCount {
  list: List;
  /** Of its own level and those above. */
  counts: number[];
}

/** The numbers that Word prints before the paragraphs of lists. */
export class ParagraphNumbers {
  readonly #listCounts = new Map<Paragraph, ListCount>();

  constructor(
    paragraphs: readonly Paragraph[],
    numbering: XmlElement | undefined,
    styles: Styles,
    private readonly locale: string,
  ) {
    const listOf = readLists(numbering, styles);
    const counter = new ListCounter();
    for (const paragraph of paragraphs) {
      const { node } = paragraph;
      const list = listOf(styles.property(node, "w:numPr", "w:numId"));
      if (!list) continue;
      const own = valueAt(node, "w:pPr", "w:numPr", "w:ilvl");
      const level = levelIn(list, own, styleIdOf(node), styles.property(node, "w:numPr", "w:ilvl"));
      this.#listCounts.set(paragraph, { list, counts: counter.next(list, level) });
    }
  }

  /** As it is printed, such as `2.1.`; "" outside a numbered list. */
  labelOf(paragraph: Paragraph): string {
    const position = this.#listCounts.get(paragraph);
    return position ? this.#label(position, position.counts.length - 1) : "";
  }

  /** With the levels above that the label leaves out, such as `2.1(a)`, less those that `seenFrom` shares. */
  inContext(paragraph: Paragraph, seenFrom?: Paragraph): string {
    const position = this.#listCounts.get(paragraph);
    if (!position) return "";
    const other = seenFrom && this.#listCounts.get(seenFrom);
    const isShared = (level: number): boolean =>
      other?.list.definition === position.list.definition &&
      position.counts.slice(0, level + 1).every((n, at) => n === other.counts[at]);
    let text = "";
    let level = position.counts.length - 1;
    do {
      text = this.#label(position, level) + text;
      const shown = [...position.list.levels[level]!.text.matchAll(/%(\d)/g)];
      level = Math.min(level, ...shown.map(([, number]) => Number(number) - 1)) - 1;
    } while (level >= 0 && !isShared(level));
    return text;
  }

  #label({ list, counts }: ListCount, level: number): string {
    return list.levels[level]!.format === "bullet" ? "" : listLabel(list, counts, level, this.locale);
  }
}
