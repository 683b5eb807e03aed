import { Failure } from "../../../../language/run/failure.js";
import { child, elementsOf, valueAt, type XmlElement } from "../../../../package/xml/tree.js";
import { COUNTS } from "../../wordml/field-switches.js";
import { atLevel } from "../../wordml/rich/list-definition.js";
import { styleIdOf, type Styles } from "../../wordml/styles.js";
import type { Paragraph } from "./read-stories.js";

/** Where a paragraph stands in its list. */
interface ListCount {
  list: XmlElement;
  /** The definitions and counts of its own level and those above. */
  levels: (XmlElement | undefined)[];
  counts: number[];
}

const capital = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase());
const chinese = (count: number): string => COUNTS.cardtext(count, "zh-CN").replace(/^一十/, "十");

const FORMATS: Record<string, (count: number, locale: string) => string> = {
  none: () => "",
  bullet: () => "",
  decimal: String,
  decimalZero: (count) => String(count).padStart(2, "0"),
  decimalEnclosedCircle: (count) => (count > 0 && count <= 20 ? String.fromCharCode(0x245f + count) : String(count)),
  decimalFullWidth: (count) => String(count).replace(/\d/g, (digit) => String.fromCharCode(0xff10 + Number(digit))),
  lowerLetter: COUNTS.alphabetic,
  upperLetter: (count) => COUNTS.alphabetic(count).toUpperCase(),
  lowerRoman: COUNTS.roman,
  upperRoman: (count) => COUNTS.roman(count).toUpperCase(),
  ordinal: COUNTS.ordinal,
  cardinalText: (count, locale) => capital(COUNTS.cardtext(count, locale)),
  ordinalText: (count, locale) => capital(COUNTS.ordtext(count, locale)),
  chineseCounting: chinese,
  chineseCountingThousand: chinese,
  japaneseCounting: chinese,
  taiwaneseCountingThousand: chinese,
};

/** The numbers that Word prints before the paragraphs of lists. */
export class ParagraphNumbers {
  readonly #listCounts = new Map<Paragraph, ListCount>();

  constructor(
    paragraphs: readonly Paragraph[],
    numbering: XmlElement | undefined,
    styles: Styles,
    private readonly locale: string,
  ) {
    const byId = (name: string): Map<string | undefined, XmlElement> =>
      new Map(elementsOf(numbering, `w:${name}`).map((node) => [node.attributes[`w:${name}Id`], node]));
    const [uses, lists] = [byId("num"), byId("abstractNum")];
    const listOf = (id: string | undefined): XmlElement | undefined =>
      lists.get(valueAt(uses.get(id), "w:abstractNumId"));
    // All uses of one list count on together, but each may restart it once.
    const countsByList = new Map<XmlElement, (number | undefined)[]>();
    const restarted = new Set<XmlElement | undefined>();

    for (const paragraph of paragraphs) {
      const id = styles.property(paragraph.node, "w:numPr", "w:numId");
      const linked = valueAt(listOf(id), "w:numStyleLink");
      const list = listOf(linked ? styles.listOf(linked) : id);
      if (!list) continue;
      const overrideAt = (level: number): XmlElement | undefined => atLevel(uses.get(id), "w:lvlOverride", level);
      const all = Array.from(
        { length: 9 },
        (_, level) => child(overrideAt(level), "w:lvl") ?? atLevel(list, "w:lvl", level),
      );
      const level = levelOf(paragraph.node, all, styles);
      const counts = countsByList.get(list) ?? [];
      countsByList.set(list, counts);
      const startOf = (index: number): number => Number(valueAt(all[index], "w:start") ?? 0);
      const restart = child(overrideAt(level), "w:startOverride");
      if (restart && !restarted.has(restart)) counts[level] = Number(valueAt(restart));
      else counts[level] = (counts[level] ?? startOf(level) - 1) + 1;
      restarted.add(restart);
      all.forEach((definition, index) => {
        if (index < level) counts[index] ??= startOf(index);
        if (index > level && level < Number(valueAt(definition, "w:lvlRestart") ?? index)) counts[index] = undefined;
      });
      const levels = all.slice(0, level + 1);
      this.#listCounts.set(paragraph, { list, levels, counts: counts.slice(0, level + 1) as number[] });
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
      other?.list === position.list && position.counts.slice(0, level + 1).every((n, at) => n === other.counts[at]);
    let text = "";
    let level = position.counts.length - 1;
    do {
      text = this.#label(position, level) + text;
      const shown = [...(valueAt(position.levels[level], "w:lvlText") ?? "").matchAll(/%(\d)/g)];
      level = Math.min(level, ...shown.map(([, number]) => Number(number) - 1)) - 1;
    } while (level >= 0 && !isShared(level));
    return text;
  }

  #label({ levels, counts }: ListCount, level: number): string {
    if (valueAt(levels[level], "w:numFmt") === "bullet") return "";
    const isLegal = child(levels[level], "w:isLgl") !== undefined;
    return (valueAt(levels[level], "w:lvlText") ?? "").replace(/%([1-9])/g, (_, number: string) => {
      const index = Number(number) - 1;
      const own = valueAt(levels[index], "w:numFmt") ?? "decimal";
      const format = isLegal && own !== "decimalZero" ? "decimal" : own;
      if (!Object.hasOwn(FORMATS, format)) throw new Failure(`the list's number format, ${format}, is not supported`);
      return index > level ? "" : FORMATS[format]!(counts[index]!, this.locale);
    });
  }
}

function levelOf(paragraph: XmlElement, levels: (XmlElement | undefined)[], styles: Styles): number {
  const style = styleIdOf(paragraph);
  const ofStyle = levels.findIndex((level) => style !== undefined && valueAt(level, "w:pStyle") === style);
  const own = valueAt(paragraph, "w:pPr", "w:numPr", "w:ilvl");
  const level = own ?? (ofStyle >= 0 ? ofStyle : styles.property(paragraph, "w:numPr", "w:ilvl"));
  return Math.min(8, Math.max(0, Math.trunc(Number(level)) || 0));
}
