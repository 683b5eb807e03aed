import { elementsOf, localName, removeChildren, textOf, type XmlElement } from "../../../../package/xml/tree.js";
import { locationsIn } from "../../../program/nodes.js";
import { fillAttribute, fillProperty } from "../../../writers/plain-places.js";
import { MARKER_START } from "../../../writers/plain-template.js";
import { findFieldCodes } from "../../wordml/field-codes.js";
import type { Draft } from "../draft/draft.js";
import { ALT_TEXT_ATTRIBUTES } from "../draft/placeholder.js";
import { fillLinkField, fillLinkTarget } from "./link-targets.js";

const TEXT_ATTRIBUTES: Record<string, string[] | undefined> = {
  ...ALT_TEXT_ATTRIBUTES,
  "v:textpath": ["string"],
  "w:hyperlink": ["w:tooltip", "w:anchor"],
  "w:hlink": ["w:screenTip", "w:bookmark"],
};

/** Lists of the document's titles and links, which Word writes anew on saving. */
const COPIED_PROPERTIES = new Set(["HeadingPairs", "TitlesOfParts", "HLinks"]);
const PROPERTY_PARTS = /^(core|extended|custom)-?properties$/i;

/** Fills markers where Word keeps plain text: link targets, alt text, watermarks and document properties. */
export function fillPlainPlaces(draft: Draft): void {
  for (const part of draft.stories) {
    const locations = locationsIn(part.root, "the document");
    for (const [node, location] of locations) {
      for (const name of TEXT_ATTRIBUTES[node.name] ?? []) fillAttribute(node, name, location, draft.context.faults);
      fillLinkTarget(node, part, `${location}, link`, draft);
    }
    for (const field of findFieldCodes(part.root)) fillLinkField(field, `${locations.get(field.begin)}, link`, draft);
  }
  for (const holder of propertyHolders(draft)) {
    // They would repeat a loop's variables, and markers that are cut short, out of their place.
    const copies = elementsOf(holder).filter(({ name }) => COPIED_PROPERTIES.has(localName(name)));
    if (copies.some((node) => MARKER_START.test(textOf(node))))
      removeChildren(holder, ...copies.map(({ name }) => name));
    for (const property of elementsOf(holder)) {
      // Word may have taken the title from the first line, so the author need not know that it exists.
      const name = property.attributes["name"] ?? localName(property.name);
      fillProperty(property, `document property "${name}" (File > Info > Properties)`, draft.context.faults);
    }
  }
}

function propertyHolders(draft: Draft): XmlElement[] {
  const { package: wordPackage, main } = draft;
  if (!wordPackage) return elementsOf(main.root).filter(({ name }) => name.endsWith("DocumentProperties"));
  return wordPackage
    .related("", PROPERTY_PARTS)
    .filter(({ bytes }) => bytes.length > 0)
    .map((part) => draft.open(part, "properties").root);
}
