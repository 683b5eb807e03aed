import type { OfficePackage } from "../../../package/office-package.js";
import { contains } from "../../../package/xml/editing.js";
import { child, clone, descendants, element, elementsOf, findAll, type XmlElement } from "../../../package/xml/tree.js";
import { isHeaderReference } from "./structure.js";
import { packageDialect, wordContentType } from "./word-parts.js";

export const isSection = ({ name }: XmlElement): boolean => name === "w:sectPr";

/** A section has one header and one footer each for its first page, its even pages and the rest. */
export const referenceKey = ({ name, attributes }: XmlElement): string =>
  `${name} ${attributes["w:type"] ?? "default"}`;

/** The section that a node of the body stands in. */
export function sectionAround(root: XmlElement, node: XmlElement): XmlElement | undefined {
  const holdsNode = (other: XmlElement): boolean => other.name === "w:p" && contains(other, (inner) => inner === node);
  const inOrder = findAll(root, (other) => isSection(other) || holdsNode(other));
  return inOrder.slice(inOrder.findIndex(holdsNode) + 1).find(isSection);
}

/** A copy of the last section, which also names the headers and footers that it takes over from those before it. */
export function lastSection(root: XmlElement): XmlElement {
  const sections = descendants(root, "w:sectPr");
  const references = sections.flatMap((section) => elementsOf(section).filter(isHeaderReference));
  const shown = new Map(references.map((reference) => [referenceKey(reference), reference]));
  const setup = elementsOf(sections.at(-1)).filter((node) => !isHeaderReference(node));
  return clone(element("w:sectPr", {}, [...shown.values(), ...setup]));
}

/** Adds those of the references for whose pages the section names none. */
export function addReferences(section: XmlElement, references: Iterable<XmlElement>): void {
  for (const reference of references) {
    const own = elementsOf(section).filter(isHeaderReference).map(referenceKey);
    if (!own.includes(referenceKey(reference))) section.children.unshift(clone(reference));
  }
}

/** A reference like the given one, to a new empty header or footer. */
export function blankReference(wordPackage: OfficePackage, { name, attributes }: XmlElement): XmlElement {
  const [kind, rootName] = name === "w:headerReference" ? ["header", "w:hdr"] : ["footer", "w:ftr"];
  const root = element(rootName, { "xmlns:w": packageDialect(wordPackage).namespaces.w }, [element("w:p")]);
  const part = wordPackage.add(wordPackage.unusedName(`word/${kind}.xml`), wordContentType(kind), root);
  return element(name, { ...attributes, "r:id": wordPackage.relate(wordPackage.main.name, kind, part) });
}

export function hasSamePaper(one: XmlElement, other: XmlElement): boolean {
  const sideOf = (section: XmlElement, side: string): string | undefined => child(section, "w:pgSz")?.attributes[side];
  return ["w:w", "w:h"].every((side) => sideOf(one, side) === sideOf(other, side));
}
