import { escapeAttribute, escapeText } from "../../../package/xml/escape.js";
import { elementsOf, isElement, textOf, type XmlElement } from "../../../package/xml/tree.js";
import { addressSlot } from "../../writers/address-slot.js";
import { setDynamicAttribute, type Annotated } from "../../program/nodes.js";
import { plainTemplate } from "../../writers/plain-template.js";
import { partsOf, type Deck } from "./deck.js";

const TEXT_ATTRIBUTES: Record<string, string[] | undefined> = {
  "p:cNvPr": ["descr", "title"],
  "a:hlinkClick": ["tooltip"],
};
const IN_ATTRIBUTE = { fixed: escapeAttribute, value: escapeAttribute };
const IN_TEXT = { fixed: escapeText, value: escapeText };

/** Fills markers where PowerPoint keeps plain text: alt text, link addresses and document properties. */
export function fillPlainPlaces({ root, source, faults, linkNamespace }: Deck): void {
  const type = `${linkNamespace}/hyperlink`;
  const fillShapes = (node: Annotated, part: string, outer: string): void => {
    const location = node.location ?? outer;
    for (const name of TEXT_ATTRIBUTES[node.name] ?? []) {
      const place = `${location}, ${node.name === "p:cNvPr" ? "alt text" : "link"}`;
      const nodes = plainTemplate(node.attributes[name] ?? "", place, IN_ATTRIBUTE, faults);
      if (nodes) setDynamicAttribute(node, name, ...nodes);
    }
    if (node.name === "a:hlinkClick") {
      const link = source.relationships(part).find(({ id, external }) => external && id === node.attributes["r:id"]);
      const slot = link && addressSlot(link.target, `${location}, link`, faults, relater(type));
      if (slot) setDynamicAttribute(node, "r:id", slot);
    }
    for (const inner of elementsOf(node)) fillShapes(inner, part, location);
  };
  const fillProperty = (node: XmlElement, location: string): void => {
    if (node.children.some(isElement)) for (const inner of elementsOf(node)) fillProperty(inner, location);
    else node.children = plainTemplate(textOf(node), location, IN_TEXT, faults) ?? node.children;
  };
  for (const node of partsOf(root)) {
    if (/properties/.test(source.part(node.part)!.contentType)) fillProperty(node, node.location);
    else fillShapes(node, node.part, node.location);
  }
}

function relater(type: string): Parameters<typeof addressSlot>[3] {
  return (url, state) => state.relate(type, url, true);
}
