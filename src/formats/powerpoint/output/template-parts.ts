import type { OfficePackage } from "../../../package/office-package.js";
import type { Part } from "../../../package/part.js";
import { kindOf, type Relationship } from "../../../package/relationships.js";
import { serialize, XML_DECLARATION } from "../../../package/xml/serialize.js";
import { descendants } from "../../../package/xml/tree.js";
import type { Packed } from "../../../package/zip/entry.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import { titleOf } from "./properties.js";

/** A part of the template, ready to be copied. */
export interface TemplatePart {
  name: string;
  contentType: string;
  packed: Packed;
  links: DeckLink[];
  /** Of a part whose links to slides or comments a document may have to cut. */
  xml?: string;
  title?: string;
}

export interface DeckLink {
  relationship: Relationship;
  kind: string;
  target: TemplatePart | undefined;
  /** For the drawing of a SmartArt graphic, which no markup mentions: the id of its data, with which it goes. */
  followsId?: string;
}

/** The package itself, as the part from which all others are reached. */
export function templateParts(source: OfficePackage): { root: TemplatePart; byName: Map<string, TemplatePart> } {
  const byName = new Map<string, TemplatePart>();
  for (const { name, contentType, packed } of source.parts) byName.set(name, { name, contentType, packed, links: [] });
  const root: TemplatePart = { name: "", contentType: "", packed: source.main.packed, links: [] };
  for (const own of [root, ...byName.values()]) {
    own.links = source.relationships(own.name).map((relationship) => ({
      relationship,
      kind: kindOf(relationship),
      target: byName.get(source.targetOf(own.name, relationship)?.name ?? ""),
      followsId: kindOf(relationship) === "diagramDrawing" ? dataOf(relationship, own.name, source) : undefined,
    }));
    const isSlide = /\.slide\+xml$/.test(own.contentType);
    const mayBeCut = own.links.some(({ kind }) => kind === "slide" || kind === "comments");
    const xml = isSlide || mayBeCut ? xmlOf(source.part(own.name)) : "";
    if (isSlide) own.title = titleOf(xml);
    if (mayBeCut) own.xml = xml;
  }
  return { root, byName };
}

function xmlOf(part: Part | undefined): string {
  return part ? XML_DECLARATION + serialize(withPrefix(part.root, "p")) : "";
}

function dataOf(drawing: Relationship, owner: string, source: OfficePackage): string | undefined {
  const data = source.relationships(owner).find((link) => {
    const part = kindOf(link) === "diagramData" && source.targetOf(owner, link);
    return part && descendants(part.root, "dsp:dataModelExt").some(({ attributes }) => attributes.relId === drawing.id);
  });
  return data?.id;
}
