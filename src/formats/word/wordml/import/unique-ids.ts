import { descendants, walk, type XmlElement } from "../../../../package/xml/tree.js";
import { findFieldCodes, setInstruction, splitAtBookmark } from "../field-codes.js";
import { idsOf, type IdKind } from "../ids.js";
import { isPackage, type WordFile } from "../open.js";
import { anchorAttributeOf, LONGEST_BOOKMARK_NAME } from "../ranges.js";
import { storyParts } from "../word-parts.js";

type Kind = IdKind | "annotation" | "bookmark" | "picture";
type Slot = readonly [Kind, attribute: string];

const ANNOTATIONS =
  /^w:((bookmark|perm|move(From|To)Range|commentRange)(Start|End)|ins|del|moveFrom|moveTo|\w+(Pr|Grid)Change)$/;

// Imported blocks need not be in the target yet when the next import starts, so what they took is remembered.
const TAKEN = new WeakMap<WordFile, Set<string>>();

/** Renames the ids and names of imported markup that the target already uses. */
export class UniqueIds {
  readonly #taken: Set<string>;
  readonly #renamed = new Map<string, string>();
  readonly #holders: XmlElement[] = [];
  #counter = 0;

  constructor(target: WordFile) {
    this.#taken = TAKEN.get(target) ?? new Set();
    TAKEN.set(target, this.#taken);
    const roots = isPackage(target) ? storyParts(target).map(({ root }) => root) : [target];
    for (const root of roots) eachSlot(root, definedBy, (kind, value) => void this.#taken.add(keyOf(kind, value)));
  }

  /** Equal ids stay equal, which keeps the two ends of a bookmark and the two branches of a text box together. */
  claim(holder: XmlElement): void {
    this.#holders.push(holder);
    eachSlot(holder, definedBy, (kind, value) => {
      const known = kind === "paragraph" ? undefined : this.#renamed.get(keyOf(kind, value));
      if (known !== undefined || value.includes("${")) return known;
      let fresh = value;
      while (this.#taken.has(keyOf(kind, fresh))) fresh = variant(kind, value, ++this.#counter);
      this.#taken.add(keyOf(kind, fresh));
      this.#renamed.set(keyOf(kind, value), fresh);
      return fresh;
    });
  }

  /** Makes links and cross-references follow what was renamed. Ends an import, as they may point into another story. */
  updateReferences(): void {
    const renamed = (kind: Kind, value: string): string => this.#renamed.get(keyOf(kind, value)) ?? value;
    const inCode = (code: string): string => {
      const [before, name, after] = splitAtBookmark(code) ?? [];
      return name ? before + renamed("bookmark", name) + after : code;
    };
    for (const holder of this.#holders) {
      eachSlot(holder, referredToBy, renamed);
      updateFieldCodes(holder, inCode);
    }
    this.#holders.length = 0;
    this.#renamed.clear();
  }
}

function keyOf(kind: Kind, value: string): string {
  return `${kind} ${value.toLowerCase()}`;
}

function variant(kind: Kind, value: string, number: number): string {
  if (kind === "paragraph") return number.toString(16).toUpperCase().padStart(8, "0");
  if (kind === "bookmark") return `${value.slice(0, LONGEST_BOOKMARK_NAME - 1 - String(number).length)}_${number}`;
  if (kind === "shape") return value.replace(/\d{0,9}$/, (digits) => String(Number(digits) + number));
  if (kind === "picture") return value.replace(/(\.\w+)?$/, `_${number}$1`);
  return String(number);
}

/** Visits the ids below `root`. A returned value replaces the id. */
function eachSlot(
  root: XmlElement,
  slotsOf: (node: XmlElement, parent: XmlElement) => Slot[],
  visit: (kind: Kind, value: string) => string | undefined,
): void {
  walk(root, (node, parent) => {
    for (const [kind, attribute] of slotsOf(node, parent)) {
      const value = node.attributes[attribute];
      if (value) node.attributes[attribute] = visit(kind, value) ?? value;
    }
  });
}

function definedBy(node: XmlElement, parent: XmlElement): Slot[] {
  const { name } = node;
  if (name === "w:binData") return [["picture", "w:name"]];
  if (name !== "aml:annotation" && !ANNOTATIONS.test(name)) return idsOf(node, parent);
  return [
    ["annotation", name === "aml:annotation" ? "aml:id" : "w:id"],
    ["bookmark", "w:name"],
  ];
}

function referredToBy(node: XmlElement): Slot[] {
  const { name } = node;
  const anchor = anchorAttributeOf(node);
  if (anchor) return [["bookmark", anchor]];
  if (name === "o:OLEObject") return [["shape", "ShapeID"]];
  if (name === "w:control") return [["shape", "w:shapeid"]];
  return name.startsWith("v:") ? [["picture", "src"]] : [];
}

function updateFieldCodes(holder: XmlElement, update: (code: string) => string): void {
  for (const { attributes } of descendants(holder, "w:fldSimple"))
    attributes["w:instr"] &&= update(attributes["w:instr"]);
  for (const field of findFieldCodes(holder)) {
    const updated = update(field.instruction);
    if (updated !== field.instruction) setInstruction(field, [updated]);
  }
}
