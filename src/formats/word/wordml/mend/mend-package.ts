import type { OfficePackage } from "../../../../package/office-package.js";
import { clone, descendants, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { highestId } from "../ids.js";
import { isSeparator } from "../structure.js";
import { storyParts } from "../word-parts.js";
import { mendIds } from "./mend-ids.js";
import { mendNesting } from "./mend-nesting.js";

/** Mends, in markup that Word did not write, the nesting and the ids for which it would ask to repair the file. */
export function mendPackage(wordPackage: OfficePackage): void {
  const roots = storyParts(wordPackage).map((part) => part.edit());
  for (const root of roots) mendNesting(root);
  for (const kind of ["footnote", "endnote"]) {
    const [notes] = wordPackage.related(wordPackage.main.name, `${kind}s`);
    if (notes) copyNotes(roots[0]!, notes.edit(), kind);
  }
  mendIds(roots);
}

/** Gives each reference a note of its own. LibreOffice pairs them by order, so the notes follow their references. */
function copyNotes(document: XmlElement, part: XmlElement, kind: string): void {
  const idOf = (node: XmlElement): string | undefined => node.attributes["w:id"];
  const references = descendants(document, `w:${kind}Reference`);
  if (new Set(references.map(idOf)).size === references.length) return;
  const notes = new Map(elementsOf(part).map((note) => [idOf(note), note]));
  const separators = elementsOf(part).filter(isSeparator);
  let id = highestId(separators, "w:id");
  part.children = separators;
  for (const reference of references) {
    const note = notes.get(idOf(reference));
    if (!note) continue;
    const copy = clone(note);
    copy.attributes["w:id"] = String(++id);
    reference.attributes["w:id"] = String(id);
    part.children.push(copy);
  }
}
