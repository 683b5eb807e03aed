import type { OfficePackage } from "../../../package/office-package.js";
import { serialize } from "../../../package/xml/serialize.js";
import { child, clone, descendants, element, elementsOf, valueAt, type XmlElement } from "../../../package/xml/tree.js";
import { ensureChild, insertInOrder } from "../wordml/child-order.js";
import { highestId } from "../wordml/ids.js";
import { MOST_LISTS, numberTyper } from "../wordml/list-limit.js";
import { atLevel } from "../wordml/rich/list-definition.js";
import { Styles } from "../wordml/styles.js";
import { ensureRelated } from "../wordml/word-parts.js";

/** Gives each record lists of its own, which count from their start. */
export class OwnLists {
  readonly #definitions = new Map<string, string>();
  readonly #bulletLists = new Map<string, string>();
  readonly #added: XmlElement[] = [];
  readonly #addedDefinitions: XmlElement[] = [];
  readonly #styles: Styles;
  /** The number of lists that the result starts with. */
  readonly #inherited: number;
  #lastList: number;
  #lastDefinition: number;

  constructor(private readonly result: OfficePackage) {
    const numbering = numberingOf(result);
    this.#styles = stylesOf(result);
    this.#inherited = elementsOf(numbering, "w:num").length;
    for (const definition of elementsOf(numbering, "w:abstractNum"))
      this.#definitions.set(contentOf(definition), definition.attributes["w:abstractNumId"]!);
    this.#lastList = highestId(elementsOf(numbering, "w:num"), "w:numId");
    this.#lastDefinition = highestId(elementsOf(numbering, "w:abstractNum"), "w:abstractNumId");
  }

  /** The function that moves the paragraphs of one record to its lists. */
  forRecord(source: OfficePackage): (holder: XmlElement) => void {
    const lists = new Map<string, string | undefined>();
    const started = new Set<string>();
    if (this.#isFull(source)) {
      const typeOut = numberTyper(numberingOf(source), stylesOf(source));
      return (holder) => typeOut(holder, () => true);
    }
    return (holder) => {
      for (const paragraph of descendants(holder, "w:p")) {
        const id = this.#styles.property(paragraph, "w:numPr", "w:numId");
        if (!id || id === "0") continue;
        if (!lists.has(id)) lists.set(id, this.#copy(id, numberingOf(source), started));
        const own = lists.get(id);
        if (!own) continue;
        const level = this.#styles.property(paragraph, "w:numPr", "w:ilvl") ?? "0";
        ensureChild(paragraph, "w:pPr", "w:numPr", "w:ilvl").attributes["w:val"] = level;
        ensureChild(paragraph, "w:pPr", "w:numPr", "w:numId").attributes["w:val"] = own;
      }
    };
  }

  /** Whether the record's lists could pass Word's limit. Its numbers are then written as text. */
  #isFull(source: OfficePackage): boolean {
    const most = this.#inherited + this.#added.length + elementsOf(numberingOf(source), "w:num").length;
    return most > MOST_LISTS;
  }

  finish(): void {
    if (this.#added.length === 0) return;
    const numbering = ensureRelated(this.result, "numbering").edit();
    for (const definition of this.#addedDefinitions) insertInOrder(numbering, definition);
    const end =
      numbering.children.findLastIndex((node) => typeof node === "object" && node.name !== "w:numIdMacAtCleanup") + 1;
    numbering.children = [...numbering.children.slice(0, end), ...this.#added, ...numbering.children.slice(end)];
  }

  #copy(id: string, numbering: XmlElement | undefined, started: Set<string>): string | undefined {
    const list = elementsOf(numbering, "w:num").find(({ attributes }) => attributes["w:numId"] === id);
    const definition = elementsOf(numbering, "w:abstractNum").find(
      ({ attributes }) => attributes["w:abstractNumId"] === valueAt(list, "w:abstractNumId"),
    );
    if (!list || !definition) return undefined;
    const copy = clone(list);
    const definitionId = this.#define(definition);
    child(copy, "w:abstractNumId")!.attributes["w:val"] = definitionId;
    const formats = descendants(element("both", {}, [definition, list]), "w:numFmt");
    const counts = formats.length === 0 || formats.some((format) => valueAt(format) !== "bullet");
    const shared = counts ? undefined : this.#bulletLists.get(contentOf(copy));
    if (shared) return shared;
    // Later lists of one definition go on counting, as they did in the record's own document.
    if (counts && !started.has(definitionId)) restart(copy, definition);
    started.add(definitionId);
    this.#lastList++;
    const own = String(this.#lastList);
    if (!counts) this.#bulletLists.set(contentOf(copy), own);
    this.#added.push({ ...copy, attributes: { "w:numId": own } });
    return own;
  }

  #define(definition: XmlElement): string {
    const key = contentOf(definition);
    if (!this.#definitions.has(key)) {
      this.#lastDefinition++;
      const id = String(this.#lastDefinition);
      this.#definitions.set(key, id);
      const children = elementsOf(definition).filter(({ name }) => name !== "w:nsid");
      this.#addedDefinitions.push(element("w:abstractNum", { "w:abstractNumId": id }, children));
    }
    return this.#definitions.get(key)!;
  }
}

const numberingOf = (wordPackage: OfficePackage): XmlElement | undefined =>
  wordPackage.related(wordPackage.main.name, "numbering")[0]?.root;

const stylesOf = (wordPackage: OfficePackage): Styles =>
  new Styles(wordPackage.related(wordPackage.main.name, "styles")[0]?.root);

const contentOf = (node: XmlElement): string => serialize({ ...node, attributes: {} });

function restart(list: XmlElement, definition: XmlElement): void {
  const levels = elementsOf(definition, "w:lvl").map(({ attributes }) => attributes["w:ilvl"]!);
  for (const level of levels.length > 0 ? levels : ["0"]) {
    const override =
      atLevel(list, "w:lvlOverride", level) ?? insertInOrder(list, element("w:lvlOverride", { "w:ilvl": level }));
    const start =
      valueAt(override, "w:lvl", "w:start") ?? valueAt(atLevel(definition, "w:lvl", level), "w:start") ?? "1";
    if (!child(override, "w:startOverride")) override.children.unshift(element("w:startOverride", { "w:val": start }));
  }
}
