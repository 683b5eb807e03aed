import {
  child,
  descendants,
  element,
  elementsOf,
  removeChildren,
  valueAt,
  type XmlElement,
} from "../../../package/xml/tree.js";
import { ensureChild, insertInOrder } from "../wordml/child-order.js";
import {
  expandSimpleFields,
  findFieldCodes,
  keepResults,
  PROPERTY_FIELD,
  setInstruction,
} from "../wordml/field-codes.js";
import { SEQUENCE } from "../wordml/sequences.js";
import { isHeaderReference } from "../wordml/structure.js";

const PAGE_COUNT = /^\s*NUMPAGES\b/i;

/**
 * Makes a record start on a new page, with page 1 and its own first footnote. `blank` names an empty header or footer,
 * so that the record does not take over one from the record before.
 */
export function startAnew(sections: XmlElement[], blank: (name: string) => string): void {
  const first = sections[0]!;
  if (/^(continuous|nextColumn)$/.test(valueAt(first, "w:type") ?? "")) removeChildren(first, "w:type");
  ensureChild(first, "w:pgNumType").attributes["w:start"] ??= "1";
  for (const { name, attributes } of sections.flatMap((section) => elementsOf(section).filter(isHeaderReference))) {
    const type = attributes["w:type"]!;
    if (!elementsOf(first, name).some((own) => own.attributes["w:type"] === type))
      first.children.unshift(element(name, { "w:type": type, "r:id": blank(name) }));
  }
}

export function restartFootnotes(section: XmlElement): void {
  const properties = ensureChild(section, "w:footnotePr");
  if (!child(properties, "w:numRestart")) properties.children.push(element("w:numRestart", { "w:val": "eachSect" }));
}

/** `pageCount` is the instruction that counts one record's pages. */
export function keepFieldsToRecord(root: XmlElement, pageCount: string): void {
  expandSimpleFields(root, (instruction) => PAGE_COUNT.test(instruction));
  for (const field of findFieldCodes(root))
    if (PAGE_COUNT.test(field.instruction)) setInstruction(field, [field.instruction.replace(PAGE_COUNT, pageCount)]);
  // LibreOffice would work these out over all records, or from the first one's properties.
  keepResults(root, SEQUENCE);
  keepResults(root, PROPERTY_FIELD);
}

/** The body's last paragraph, added where the body ends otherwise or that paragraph ends a section already. */
export function closingParagraph(body: XmlElement): XmlElement {
  const last = elementsOf(body).findLast(({ name }) => !/^w:(bookmark|perm|commentRange)/.test(name));
  return last?.name === "w:p" && descendants(last, "w:sectPr").length === 0
    ? last
    : insertInOrder(body, element("w:p"));
}
