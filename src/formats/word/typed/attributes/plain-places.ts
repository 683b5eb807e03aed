import { kindOf } from "../../../../package/relationships.js";
import { escapeAttribute, escapeText } from "../../../../package/xml/escape.js";
import {
  elementsOf,
  isElement,
  localName,
  removeChildren,
  textOf,
  walk,
  type XmlElement,
} from "../../../../package/xml/tree.js";
import { setDynamicAttribute, type Annotated } from "../../../program/nodes.js";
import { MARKER_START, plainTemplate } from "../../../writers/plain-template.js";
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
    const locations = new Map<XmlElement, string>();
    walk(part.root, (node: Annotated, parent) => {
      const location = node.location ?? locations.get(parent) ?? "the document";
      locations.set(node, location);
      for (const name of TEXT_ATTRIBUTES[node.name] ?? []) {
        const nodes = plainTemplate(
          node.attributes[name] ?? "",
          location,
          { fixed: escapeAttribute, value: escapeAttribute },
          draft.context.faults,
        );
        if (nodes) setDynamicAttribute(node, name, ...nodes);
      }
      fillLinkTarget(node, part, `${location}, link`, draft);
    });
    for (const field of findFieldCodes(part.root)) fillLinkField(field, `${locations.get(field.begin)}, link`, draft);
  }
  for (const holder of propertyHolders(draft)) {
    // They would repeat a loop's variables, and markers that are cut short, out of their place.
    const copies = elementsOf(holder).filter(({ name }) => COPIED_PROPERTIES.has(localName(name)));
    if (copies.some((node) => MARKER_START.test(textOf(node))))
      removeChildren(holder, ...copies.map(({ name }) => name));
    for (const property of elementsOf(holder)) fillProperty(property, nameOf(property), draft);
  }
}

function propertyHolders(draft: Draft): XmlElement[] {
  const { package: wordPackage, main } = draft;
  if (!wordPackage) return elementsOf(main.root).filter(({ name }) => name.endsWith("DocumentProperties"));
  const links = wordPackage.relationships("").filter((link) => PROPERTY_PARTS.test(kindOf(link)));
  return links
    .flatMap((link) => wordPackage.targetOf("", link) ?? [])
    .filter(({ bytes }) => bytes.length > 0)
    .map((part) => draft.open(part, "properties").root);
}

function nameOf({ name, attributes }: XmlElement): string {
  return attributes["name"] ?? localName(name);
}

function fillProperty(node: XmlElement, name: string, draft: Draft): void {
  if (node.children.some(isElement)) return elementsOf(node).forEach((inner) => fillProperty(inner, name, draft));
  // Word may have taken the title from the first line, so the author need not know that it exists.
  const location = `document property "${name}" (File > Info > Properties)`;
  node.children =
    plainTemplate(textOf(node), location, { fixed: escapeText, value: escapeText }, draft.context.faults) ??
    node.children;
}
