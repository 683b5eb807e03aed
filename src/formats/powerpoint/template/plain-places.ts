import type { XmlElement } from "../../../package/xml/tree.js";
import { locationsIn, setDynamicAttribute } from "../../program/nodes.js";
import type { RenderState } from "../../program/render-state.js";
import { addressSlot } from "../../writers/address-slot.js";
import { fillAttribute, fillProperty } from "../../writers/plain-places.js";
import { partsOf, type Deck } from "./deck.js";

const TEXT_ATTRIBUTES: Record<string, string[] | undefined> = {
  "p:cNvPr": ["descr", "title"],
  "a:hlinkClick": ["tooltip"],
};

/** Fills markers where PowerPoint keeps plain text: alt text, link addresses and document properties. */
export function fillPlainPlaces({ root, source, faults, linkNamespace }: Deck): void {
  const relate = (url: string, state: RenderState): string => state.relate(`${linkNamespace}/hyperlink`, url, true);
  const fillShape = (node: XmlElement, part: string, location: string): void => {
    const place = `${location}, ${node.name === "p:cNvPr" ? "alt text" : "link"}`;
    for (const name of TEXT_ATTRIBUTES[node.name] ?? []) fillAttribute(node, name, place, faults);
    if (node.name !== "a:hlinkClick") return;
    const link = source.relationships(part).find(({ id, external }) => external && id === node.attributes["r:id"]);
    const slot = link && addressSlot(link.target, place, faults, relate);
    if (slot) setDynamicAttribute(node, "r:id", slot);
  };
  for (const holder of partsOf(root)) {
    if (/properties/.test(source.part(holder.part)!.contentType)) fillProperty(holder, holder.location, faults);
    else for (const [node, location] of locationsIn(holder, holder.location)) fillShape(node, holder.part, location);
  }
}
