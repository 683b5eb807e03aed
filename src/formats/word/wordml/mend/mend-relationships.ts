import type { OfficePackage } from "../../../../package/office-package.js";
import { Part } from "../../../../package/part.js";
import { relationshipsPartOf, type Relationship } from "../../../../package/relationships.js";
import { rewrite, type XmlElement } from "../../../../package/xml/tree.js";

// Word demands an XML name, which a loop's bare index is not.
const SOUND_ID = /^[\p{L}_][\p{L}\p{N}_.-]*$/u;
const FRAMES = new Set(["w:drawing", "w:pict", "w:object", "mc:AlternateContent"]);
const LINKS = new Set(["w:hyperlink", "a:hlinkClick", "a:hlinkHover"]);

/** Drops relationships that are repeated or lead nowhere, and takes out the content that depended on one. */
export function mendRelationships(wordPackage: OfficePackage): void {
  for (const part of [undefined, ...wordPackage.parts]) {
    const source = part?.name ?? "";
    const given = wordPackage.relationships(source);
    const kept = new Map<string, Relationship>();
    for (const relationship of given) {
      const { id, external, target } = relationship;
      if (kept.has(id) || !(external ? target : wordPackage.targetOf(source, relationship))) continue;
      kept.set(id, SOUND_ID.test(id) ? relationship : { ...relationship, id: `rId-${kept.size}` });
    }
    const changed = kept.size < given.length || [...kept].some(([id, relationship]) => id !== relationship.id);
    if (changed && wordPackage.part(relationshipsPartOf(source)))
      wordPackage.setRelationships(source, [...kept.values()]);
    if (part && /wordprocessingml\.[\w.]+\+xml$/.test(part.contentType) && mayRefer(part))
      mendReferences(part.edit(), kept);
  }
}

/** Spares a part that is still compressed a parse. */
function mayRefer(part: Part): boolean {
  return !part.isPristine || part.bytes.includes(" r:");
}

function mendReferences(root: XmlElement, relationships: Map<string, Relationship>): void {
  // The elements that held a picture which is gone, up to its frame.
  const broken = new Set<XmlElement>();
  rewrite(root, (node, parent) => {
    let isLost = false;
    for (const name in node.attributes) {
      const given = node.attributes[name];
      if (!name.startsWith("r:") || !given) continue;
      const id = relationships.get(given)?.id;
      if (id) node.attributes[name] = id;
      else isLost = delete node.attributes[name];
    }
    if (isLost && LINKS.has(node.name)) return node.name === "w:hyperlink" ? node.children : [];
    if (isLost && node.name.startsWith("w:")) return [];
    if (!isLost && !broken.has(node)) return undefined;
    if (!FRAMES.has(node.name) || parent.name.startsWith("mc:")) broken.add(parent);
    return FRAMES.has(node.name) ? [] : undefined;
  });
}
