import { ALT_TEXT_ATTRIBUTES } from "../../formats/word/typed/draft/placeholder.js";
import { findFieldCodes, setInstruction } from "../../formats/word/wordml/field-codes.js";
import type { OfficePackage } from "../../package/office-package.js";
import type { Part } from "../../package/part.js";
import { descendants, textOf, walk, type XmlElement } from "../../package/xml/tree.js";
import type { DialectReader, PlainPlace, Step } from "../model.js";

/** By the element at which each stands. */
export type PlainPlaces = Map<XmlElement, PlainPlace[]>;

/** Word percent-encodes the braces of a tag in an address, and the spaces in it. */
function decodeTags(address: string): string {
  return address.replace(/(?:%7b|\{)+.*?(?:%7d|\})+/gi, (tag) => {
    try {
      return decodeURIComponent(tag);
    } catch {
      return tag;
    }
  });
}

function altTexts(drawing: XmlElement, properties: XmlElement): PlainPlace[] {
  const holds = (name: string): boolean => descendants(drawing, name).length > 0;
  const kind = holds("c:chart") ? "chart" : holds("pic:pic") && !holds("w:txbxContent") ? "picture" : "text";
  return ALT_TEXT_ATTRIBUTES[properties.name]!.map((attribute) => {
    const text = properties.attributes[attribute] ?? "";
    // Word copies the alt text to the picture inside.
    const holders = [properties, ...descendants(drawing, "pic:cNvPr")].filter(
      (one) => one.attributes[attribute] === text,
    );
    const write = (next: string): void => {
      for (const { attributes } of holders) attributes[attribute] = next;
    };
    return { kind, text, write };
  });
}

/** A watermark is WordArt too. */
function wordArtPlace({ attributes }: XmlElement): PlainPlace {
  const write = (next: string): void => {
    attributes["string"] = next;
  };
  return { kind: "text", text: attributes["string"] ?? "", write };
}

function linkAddress(file: OfficePackage, { name }: Part, id: string | undefined): PlainPlace[] {
  const link = file.relationships(name).find((one) => one.id === id && one.external);
  if (!link) return [];
  const write = (target: string): void =>
    file.setRelationships(
      name,
      file.relationships(name).map((one) => (one.id === id ? { ...one, target } : one)),
    );
  return [{ kind: "address", text: decodeTags(link.target), write }];
}

export function plainPlacesOf(file: OfficePackage, part: Part): PlainPlaces {
  const places: PlainPlaces = new Map();
  walk(part.root, (node, parent) => {
    const { name, attributes } = node;
    if (name === "wp:docPr") places.set(node, altTexts(parent, node));
    else if (name === "v:textpath") places.set(node, [wordArtPlace(node)]);
    else if (name === "w:hyperlink") places.set(node, linkAddress(file, part, attributes["r:id"]));
  });
  for (const field of findFieldCodes(part.root)) {
    const [, before, address, after] = /^(\s*HYPERLINK\s+")([^"]*)(".*)$/is.exec(field.instruction) ?? [];
    const write = (next: string): void => setInstruction(field, [before + next + after]);
    if (address) places.set(field.begin, [{ kind: "address", text: decodeTags(address), write }]);
  }
  return places;
}

export function propertyPlace(node: XmlElement): PlainPlace {
  const write = (next: string): void => {
    node.children = [next];
  };
  return { kind: "text", text: textOf(node), write };
}

/** Such a place takes only values, and a picture's alt text may name the picture. */
export function fitToPlace(step: Step, { fillsPicturesByAltText }: DialectReader): void {
  const { tag, statement } = step;
  if (!tag.place || step.position || statement.type === "refused" || statement.type === "markup") return;
  const { kind, text } = tag.place;
  const isWhole = fillsPicturesByAltText && text.trim() === tag.source;
  if (isWhole && kind === "chart") {
    step.statement = { type: "refused", reason: "its chart is built in code. Type markers into the chart's data" };
  } else if (statement.type !== "print" || statement.as === "rich") {
    step.statement = {
      type: "refused",
      reason: "only a plain value can stand in alt text, WordArt, an address or a property",
    };
    step.role = undefined;
  } else if (isWhole && kind === "picture") {
    statement.as = "picture";
  }
}
