import type { OfficePackage } from "../../../../package/office-package.js";
import type { Part } from "../../../../package/part.js";
import { kindOf, type Relationship } from "../../../../package/relationships.js";
import { rewrite, type XmlElement } from "../../../../package/xml/tree.js";
import { isOrdinaryLink } from "../../../markers/ordinary-link.js";
import { freezeFields } from "../../pdf/freeze-fields.js";
import { acceptRevisions } from "../../wordml/accept-revisions.js";
import { allFieldsIn, keepResults, PROPERTY_FIELD } from "../../wordml/field-codes.js";

const XML_KINDS = new Set(
  `styles numbering header footer footnotes endnotes chart chartEx chartUserShapes chartStyle chartColorStyle
  themeOverride diagramData diagramLayout diagramQuickStyle diagramColors diagramDrawing`.split(/\s+/),
);
// An SVG can refer to other files. Word keeps a PNG beside it.
const PICTURE_TYPE = /^image\/(?!svg)/i;
const ACTIVE = /^(o:OLEObject|w:(control|objectEmbed|objectLink|altChunk|subDoc|movie|entryMacro|exitMacro))$/;
/** These still show something without what they referred to. */
const PICTURES = new Set(["a:blip", "v:imagedata", "v:fill", "v:stroke"]);
const VML_ADDRESSES = ["src", "href", "o:href", "o:althref"];
const UNMISSED = /svgBlip$|^w:printerSettings$|^a14:imgLayer$/;
const REACHING_FIELD = /^\s*(INCLUDE\w*|IMPORT|LINK|DDE\w*|DATABASE|RD|MACROBUTTON)\b/i;

/**
 * Leaves of a document from the data only what a list allows: text, pictures, charts, diagrams and ordinary links.
 * Every part that stays is parsed, so damage shows here. Returns whether a reader may miss something.
 */
export function disarmDocument(file: OfficePackage): boolean {
  let hasLost = false;
  const parts = new Set([file.main]);
  for (const part of parts) {
    const kept = file.relationships(part.name).filter((link) => isHarmless(link, file.targetOf(part.name, link)));
    file.setRelationships(part.name, kept);
    for (const link of kept) {
      const target = file.targetOf(part.name, link);
      if (target && kindOf(link) !== "image") parts.add(target);
      else if (target) file.setRelationships(target.name, []);
    }
    const root = part.edit();
    acceptRevisions(root);
    hasLost ||= allFieldsIn(root).some(({ instruction }) => REACHING_FIELD.test(instruction));
    keepResults(root, PROPERTY_FIELD);
    freezeFields(root);
    hasLost = dropReferences(root, new Set(kept.map(({ id }) => id))) || hasLost;
  }
  return hasLost;
}

function isHarmless(link: Relationship, target: Part | undefined): boolean {
  const kind = kindOf(link);
  if (kind === "hyperlink") return !target && isOrdinaryLink(link.target);
  if (!target) return false;
  return kind === "image"
    ? PICTURE_TYPE.test(target.contentType)
    : XML_KINDS.has(kind) && /xml$/.test(target.contentType);
}

function dropReferences(root: XmlElement, kept: ReadonlySet<string>): boolean {
  let hasLost = false;
  rewrite(root, (node) => {
    const { name, attributes } = node;
    if (name.startsWith("v:")) for (const address of VML_ADDRESSES) delete attributes[address];
    const isLost = (key: string): boolean =>
      (key.startsWith("r:") || key === "o:relid") && attributes[key] !== "" && !kept.has(attributes[key]!);
    const lost = Object.keys(attributes).filter(isLost);
    if (name === "a:ext" && attributes["uri"] && node.children.length === 0) return [];
    if (lost.length === 0 && !ACTIVE.test(name)) return undefined;
    hasLost ||= !UNMISSED.test(name);
    for (const key of lost) delete attributes[key];
    if (name === "w:hyperlink") return node.children;
    return PICTURES.has(name) ? undefined : [];
  });
  return hasLost;
}
