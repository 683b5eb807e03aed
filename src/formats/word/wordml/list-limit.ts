import { DocgateError } from "../../../errors/docgate-error.js";
import { Failure } from "../../../language/run/failure.js";
import type { OfficePackage } from "../../../package/office-package.js";
import { child, clone, descendants, element, elementsOf, valueAt, type XmlElement } from "../../../package/xml/tree.js";
import { ensureChild, insertInOrder } from "./child-order.js";
import { keepResults } from "./field-codes.js";
import { levelIn, ListCounter, listLabel, readLists, type List } from "./list-counts.js";
import { runOf, textElement } from "./structure.js";
import { styleIdOf, Styles } from "./styles.js";
import { storyParts } from "./word-parts.js";

/** Word's limit for one document. */
export const MOST_LISTS = 2047;

const NO_LIST = "0";
const REFERENCE = /^\s*(REF|STYLEREF)\b/i;

/** Writes the numbers of the lists beyond Word's limit as text, and removes those lists. */
export function limitLists(file: OfficePackage): void {
  const [part] = file.related(file.main.name, "numbering");
  const lists = elementsOf(part?.root, "w:num");
  if (lists.length <= MOST_LISTS) return;
  const surplus = lists.slice(MOST_LISTS);
  const ids = new Set(surplus.map(({ attributes }) => attributes["w:numId"]));
  const numbering = part!.edit();
  const typeOut = numberTyper(numbering, new Styles(file.related(file.main.name, "styles")[0]?.root));
  for (const story of storyParts(file)) typeOut(story.edit(), (id) => ids.has(id));

  const definitionsOf = (uses: XmlElement[]): Set<string | undefined> =>
    new Set(uses.map((use) => valueAt(use, "w:abstractNumId")));
  const [needed, freed] = [definitionsOf(lists.slice(0, MOST_LISTS)), definitionsOf(surplus)];
  numbering.children = elementsOf(numbering).filter(({ name, attributes }) => {
    if (name === "w:num") return !ids.has(attributes["w:numId"]);
    return !freed.has(attributes["w:abstractNumId"]) || needed.has(attributes["w:abstractNumId"]);
  });
}

/** Makes the function that turns the numbers of some lists into text that looks the same, as it goes through a document. */
export function numberTyper(
  numbering: XmlElement | undefined,
  styles: Styles,
): (holder: XmlElement, isWanted: (listId: string) => boolean) => void {
  const listOf = readLists(numbering, styles);
  const counter = new ListCounter();
  return (holder, isWanted) => {
    for (const paragraph of descendants(holder, "w:p")) {
      const id = styles.property(paragraph, "w:numPr", "w:numId");
      const list = listOf(id);
      if (!list) continue;
      const own = valueAt(paragraph, "w:pPr", "w:numPr", "w:ilvl");
      const level = levelIn(list, own, styleIdOf(paragraph), styles.property(paragraph, "w:numPr", "w:ilvl"));
      const counts = counter.next(list, level);
      if (!isWanted(id!)) continue;
      const label = labelOf(list, counts, level, styles.languageOf(undefined, paragraph) ?? "en-US");
      typeLabel(paragraph, label, list.levels[level]!.node, styles);
    }
    // Such a paragraph no longer has a number to refer to.
    keepResults(holder, REFERENCE);
  };
}

function labelOf(list: List, counts: number[], level: number, locale: string): string {
  try {
    return listLabel(list, counts, level, locale);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw new DocgateError(
      "LIMIT_EXCEEDED",
      `Word allows ${MOST_LISTS} lists, and the rest cannot be written as text: ${error.reason}. Make smaller documents.`,
    );
  }
}

function typeLabel(paragraph: XmlElement, label: string, level: XmlElement | undefined, styles: Styles): void {
  // A list that the paragraph names itself overrules its style.
  const namesList = child(paragraph, "w:pPr", "w:numPr", "w:numId") !== undefined;
  const properties = ensureChild(paragraph, "w:pPr");
  for (const setting of elementsOf(child(level, "w:pPr"))) {
    const overruling = namesList ? child(properties, setting.name) : styles.setting(paragraph, setting.name);
    if (!overruling) insertInOrder(properties, clone(setting));
  }
  ensureChild(properties, "w:numPr").children = [element("w:numId", { "w:val": NO_LIST })];
  const suffix = valueAt(level, "w:suff") ?? "tab";
  const text = textElement(suffix === "space" ? `${label} ` : label);
  const look = child(level, "w:rPr");
  const run = runOf(look && clone(look), text, ...(suffix === "tab" ? [element("w:tab")] : []));
  paragraph.children.splice(paragraph.children.indexOf(properties) + 1, 0, run);
}
