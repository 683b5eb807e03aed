import { getOrAdd } from "../../../../collections/get-or-add.js";
import { child, clone, element, elementsOf, rewrite, valueAt, type XmlElement } from "../../../../package/xml/tree.js";
import { insertInOrder } from "../child-order.js";
import { highestId } from "../ids.js";
import { isPackage, type WordFile } from "../open.js";
import { editPlace, findPlace, type PlaceKind, type Rebind } from "./place.js";

/** An element of the numbering part, and the attribute that holds its id. */
type Numbered = readonly [element: string, idAttribute: string];

// By the element that refers to them.
const PACKAGE_NUMBERING = new Map<string, Numbered>([
  ["w:numId", ["w:num", "w:numId"]],
  ["w:abstractNumId", ["w:abstractNum", "w:abstractNumId"]],
  ["w:lvlPicBulletId", ["w:numPicBullet", "w:numPicBulletId"]],
]);
const WORD_2003_NUMBERING = new Map<string, Numbered>([
  ["w:ilfo", ["w:list", "w:ilfo"]],
  ["w:ilst", ["w:listDef", "w:listDefId"]],
  ["w:lvlPicBulletId", ["w:listPicBullet", "w:listPicBulletId"]],
]);

const STYLE_REFERENCES = new Set(
  "pStyle rStyle tblStyle basedOn next link styleLink numStyleLink listStyleLink".split(" ").map((name) => `w:${name}`),
);
const NO_LIST = "0";

/** The styles that a target has only from an earlier import. */
export const IMPORTED_STYLES = new WeakSet<XmlElement>();

/** Copies the styles and lists that imported markup uses. They refer to each other, so one class follows both. */
export class DefinitionImporter {
  /** The target's ids, by the element's name and the source's id. */
  readonly #ids = new Map<string, string>();
  readonly #addedStyles = new Set<string>();

  constructor(
    private readonly target: WordFile,
    private readonly source: WordFile,
    private readonly rebind: Rebind,
  ) {}

  /** Points the references below `holder` at the target's styles and lists. */
  relink(holder: XmlElement): void {
    const numbering = isPackage(this.source) ? PACKAGE_NUMBERING : WORD_2003_NUMBERING;
    rewrite(holder, ({ name, attributes }, parent) => {
      const id = attributes["w:val"];
      if (id === undefined) return undefined;
      const numbered = numbering.get(name);
      if (numbered) attributes["w:val"] = this.#once(name, id, () => this.#importNumbered(name, numbered, id));
      if (!STYLE_REFERENCES.has(name)) return undefined;
      attributes["w:val"] = this.#once("w:style", id, () => this.#importStyle(id));
      // An imported list must not claim a style that the target has tied to its own numbering, or to none.
      const claimsStyle = name === "w:styleLink" || (name === "w:pStyle" && parent.name === "w:lvl");
      return claimsStyle && !this.#addedStyles.has(attributes["w:val"]) ? [] : undefined;
    });
  }

  #once(kind: string, id: string, bring: () => string): string {
    return getOrAdd(this.#ids, `${kind} ${id}`, bring);
  }

  #importStyle(id: string): string {
    const original = entries(this.source, "styles", "w:style").find((style) => styleId(style) === id);
    if (!original) return id;
    const existing = entries(this.target, "styles", "w:style");
    const same = existing.find((style) => styleName(style) === styleName(original));
    if (same) return styleId(same);

    const taken = new Set(existing.map((style) => styleId(style).toLowerCase()));
    let fresh = id;
    for (let number = 1; taken.has(fresh.toLowerCase()); number++) fresh = `${id}${number}`;
    const copy = clone(original);
    copy.attributes["w:styleId"] = fresh;
    delete copy.attributes["w:default"];
    this.#addedStyles.add(fresh);
    IMPORTED_STYLES.add(copy);
    this.#add("styles", copy);
    return fresh;
  }

  #importNumbered(reference: string, [name, idAttribute]: Numbered, id: string): string {
    const original = entries(this.source, "numbering", name).find(({ attributes }) => attributes[idAttribute] === id);
    if (!original) return NO_LIST;
    const existing = entries(this.target, "numbering", name);
    const fresh = String(highestId(existing, idAttribute) + 1);
    this.#ids.set(`${reference} ${id}`, fresh);
    const copy = { ...clone(original), attributes: { [idAttribute]: fresh } };
    renewListId(copy, existing);
    this.#add("numbering", copy);
    return fresh;
  }

  /** Adds first and rebinds then, so that a definition that is reached again through its own references is found. */
  #add(kind: PlaceKind, copy: XmlElement): void {
    const to = editPlace(this.target, kind);
    insertInOrder(to.container, copy);
    this.rebind(element("holder", {}, [copy]), findPlace(this.source, kind)!, to);
  }
}

function entries(file: WordFile, kind: PlaceKind, name: string): XmlElement[] {
  return elementsOf(findPlace(file, kind)?.container, name);
}

function styleId(style: XmlElement): string {
  return style.attributes["w:styleId"] ?? "";
}

function styleName(style: XmlElement): string {
  return (valueAt(style, "w:name") ?? styleId(style)).toLowerCase();
}

/** Word counts on through definitions that share this id, whatever their numbers. */
function renewListId(definition: XmlElement, others: readonly XmlElement[]): void {
  const holderIn = (node: XmlElement): XmlElement | undefined => child(node, "w:nsid") ?? child(node, "w:lsid");
  const idIn = (node: XmlElement): number => parseInt(holderIn(node)?.attributes["w:val"] ?? "", 16) || 0;
  const holder = holderIn(definition);
  if (!holder) return;
  const taken = new Set(others.map(idIn));
  let id = idIn(definition);
  while (taken.has(id)) id = (id + 1) >>> 0;
  holder.attributes["w:val"] = id.toString(16).toUpperCase().padStart(8, "0");
}
