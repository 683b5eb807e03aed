import { isElement, type XmlElement } from "../../../../package/xml/tree.js";
import { CHILD_ORDER } from "../child-order.js";

const RANKS = new Map(
  Object.entries(CHILD_ORDER).map(([parent, order]) => [
    parent,
    new Map(order.map((name, rank) => [`w:${name}`, rank])),
  ]),
);

const NO_FORMATTING = /^w:(ins|del|moveFrom|moveTo|sectPr|rPr|oMath)$/;

/** The formatting of a paragraph, run, cell or table. */
export const FORMATTING: ReadonlySet<string> = new Set(
  ["w:pPr", "w:rPr", "w:tcPr", "w:tblPr"]
    .flatMap((parent) => [...RANKS.get(parent)!.keys()])
    .filter((name) => !NO_FORMATTING.test(name)),
);

/** Word 2003 passes over a property in the wrong parent, and later versions repair the file. */
function belongsElsewhere({ name }: XmlElement): boolean {
  return FORMATTING.has(name) || /^w:(p|r|tc|tr|tbl)Pr$/.test(name);
}

/** Puts formatting properties in order, joins any given twice, and drops those that a marker left blank. */
export function mendProperties(properties: XmlElement): void {
  if (properties.children.length === 0) return;
  const ranks = RANKS.get(properties.name);
  const rankOf = ({ name }: XmlElement): number => ranks?.get(name) ?? (name.endsWith("Change") ? 1000 : 999);
  const sorted = properties.children
    .filter(isElement)
    .filter((node) => !ranks || ranks.has(node.name) || !belongsElsewhere(node))
    .filter(dropBlanks)
    .sort((first, second) => rankOf(first) - rankOf(second));
  properties.children = sorted.filter(({ name, attributes }, index) => {
    const next = sorted[index + 1];
    if (next?.name !== name || !ranks?.has(name)) return true;
    // Indents, spacing and fonts add up. A property with one value is replaced, even by one that leaves it out.
    if (!("w:val" in attributes)) next.attributes = { ...attributes, ...next.attributes };
    return false;
  });
}

/** False when the property says nothing without them. A merge mark without a value continues the merge. */
function dropBlanks({ name, attributes }: XmlElement): boolean {
  if (attributes["w:val"] === "" && !/merge$/i.test(name)) return false;
  for (const key in attributes) if (attributes[key] === "" && !key.endsWith(":author")) delete attributes[key];
  return true;
}
