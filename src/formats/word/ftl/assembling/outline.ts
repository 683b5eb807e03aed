import { limitExceeded, type Limits } from "../../../../errors/limits.js";
import { unescapeXml } from "../../../../package/xml/escape.js";
import { canonicalizePrefixes } from "../../../../package/xml/namespaces.js";
import { descendants, element, type XmlElement } from "../../../../package/xml/tree.js";
import { attributesOf, holdsBinary, scanXml } from "../../wordml/scan-xml.js";

const PNG_SIGNATURE = "iVBORw0KGgo=";

/**
 * The elements of an .ftl with every branch taken once, for the checks that are due at upload. Attributes that a marker
 * decides are left out, and end tags that match nothing are passed over. `masked` has the markers blanked out.
 */
export function outline(source: string, masked: string, limits: Limits): XmlElement {
  const top = element("outline");
  const open = [top];
  const isFixed = (start: number, end: number): boolean => source.slice(start, end) === masked.slice(start, end);
  for (const piece of scanXml(masked)) {
    const { type, name, start, end } = piece;
    const parent = open.at(-1)!;
    if (type === "text" && holdsBinary(parent.name)) {
      parent.children.push(isFixed(start, end) ? masked.slice(start, end) : PNG_SIGNATURE);
    } else if (type === "close") {
      const depth = open.findLastIndex((node) => node.name === name);
      if (depth > 0) open.length = depth;
    } else if (type === "open" || type === "empty") {
      const fixed = attributesOf(masked, piece).filter((value) => isFixed(value.start, value.end));
      const attributes = fixed.map((value) => [value.name, unescapeXml(masked.slice(value.start, value.end))]);
      const node = element(name, Object.fromEntries(attributes));
      // Two branches may each start the element that one end tag closes.
      if (name === parent.name && parent.children.length === 0) continue;
      parent.children.push(node);
      if (type === "open") open.push(node);
      if (open.length > limits.xmlDepth + 1) throw limitExceeded(limits, "xmlDepth", "The XML is nested too deeply");
    }
  }
  canonicalizePrefixes(top);
  return descendants(top, "w:wordDocument", "pkg:package")[0] ?? top;
}
