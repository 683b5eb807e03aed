import { getOrAdd } from "../../../collections/get-or-add.js";
import { Failure } from "../../../language/run/failure.js";
import { child, descendants, elementsOf, valueAt, type XmlElement } from "../../../package/xml/tree.js";
import { NUMBER_FORMATS } from "./number-formats.js";
import { atLevel, LIST_LEVELS } from "./rich/list-definition.js";
import type { Styles } from "./styles.js";

/** A list as paragraphs name it. */
export interface List {
  /** All lists of one definition count on together. */
  definition: XmlElement;
  levels: ListLevel[];
}

export interface ListLevel {
  node: XmlElement | undefined;
  start: number;
  /** The count that this list gives its first item of the level, whatever came before. */
  firstCount: number | undefined;
  /** An item of a level below this number makes it start again. */
  restartsBelow: number;
  format: string;
  /** Such as `%1.%2`. */
  text: string;
  isLegal: boolean;
}

/** Returns a function that finds a list by its `w:numId`. */
export function readLists(numbering: XmlElement | undefined, styles: Styles): (id?: string) => List | undefined {
  const byId = (name: string): Map<string | undefined, XmlElement> =>
    new Map(elementsOf(numbering, `w:${name}`).map((node) => [node.attributes[`w:${name}Id`], node]));
  const [uses, definitions] = [byId("num"), byId("abstractNum")];
  const definitionOf = (id: string | undefined): XmlElement | undefined =>
    definitions.get(valueAt(uses.get(id), "w:abstractNumId"));
  const lists = new Map<XmlElement, List>();
  return (id) => {
    const linked = valueAt(definitionOf(id), "w:numStyleLink");
    const definition = definitionOf(linked ? styles.listOf(linked) : id);
    if (!definition) return undefined;
    return getOrAdd(lists, uses.get(id)!, (use) => ({
      definition,
      levels: Array.from({ length: LIST_LEVELS }, (_, level) => readLevel(definition, use, level)),
    }));
  };
}

function readLevel(definition: XmlElement, use: XmlElement, level: number): ListLevel {
  const override = atLevel(use, "w:lvlOverride", level);
  const node = child(override, "w:lvl") ?? atLevel(definition, "w:lvl", level);
  // A format that Word 2007 lacks stands first in a choice of two.
  const format = node && descendants(node, "w:numFmt")[0]?.attributes;
  const firstCount = valueAt(override, "w:startOverride");
  return {
    node,
    start: Number(valueAt(node, "w:start") ?? 0),
    firstCount: firstCount === undefined ? undefined : Number(firstCount),
    restartsBelow: Number(valueAt(node, "w:lvlRestart") ?? level),
    format: format?.["w:format"] ?? format?.["w:val"] ?? "decimal",
    text: valueAt(node, "w:lvlText") ?? "",
    isLegal: child(node, "w:isLgl") !== undefined && !/^(0|false|off)$/.test(valueAt(node, "w:isLgl") ?? ""),
  };
}

/** The level of a paragraph: its own, else the one that is linked to its style, else the one that its style names. */
export function levelIn(list: List, own?: string, styleId?: string, inherited?: string): number {
  const linked = list.levels.findIndex(({ node }) => styleId !== undefined && valueAt(node, "w:pStyle") === styleId);
  const level = own ?? (linked >= 0 ? linked : inherited);
  return Math.min(LIST_LEVELS - 1, Math.max(0, Math.trunc(Number(level)) || 0));
}

/** Counts the items of a document's lists in reading order. */
export class ListCounter {
  readonly #counts = new Map<XmlElement, (number | undefined)[]>();
  readonly #begun = new Set<ListLevel>();

  /** Returns the counts of the next item's own level and those above. */
  next({ definition, levels }: List, level: number): number[] {
    const counts = getOrAdd(this.#counts, definition, () => []);
    const own = levels[level]!;
    const firstCount = this.#begun.has(own) ? undefined : own.firstCount;
    this.#begun.add(own);
    counts[level] = firstCount ?? (counts[level] ?? own.start - 1) + 1;
    levels.forEach(({ start, restartsBelow }, index) => {
      if (index < level) counts[index] ??= start;
      if (index > level && level < restartsBelow) counts[index] = undefined;
    });
    return counts.slice(0, level + 1) as number[];
  }
}

/** As it is printed, such as `2.1.` or a bullet. Throws a `Failure` for a number that cannot be written. */
export function listLabel({ levels }: List, counts: readonly number[], level: number, locale: string): string {
  const { text, isLegal } = levels[level]!;
  return text.replace(/%([1-9])/g, (_, number: string) => {
    const index = Number(number) - 1;
    const own = levels[index]!.format;
    const format = isLegal && own !== "decimalZero" ? "decimal" : own;
    if (!Object.hasOwn(NUMBER_FORMATS, format))
      throw new Failure(`the list's number format, ${format}, is not supported`);
    return index > level ? "" : NUMBER_FORMATS[format]!(counts[index]!, locale);
  });
}
