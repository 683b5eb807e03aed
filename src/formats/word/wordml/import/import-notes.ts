import type { OfficePackage } from "../../../../package/office-package.js";
import { clone, descendants, element, elementsOf, rewrite, type XmlElement } from "../../../../package/xml/tree.js";
import { highestId } from "../ids.js";
import { isSeparator } from "../structure.js";
import { editPlace, findPlace, type Rebind } from "./place.js";

/** Copies the footnotes and endnotes that the markup below `holder` refers to. */
export function importNotes(holder: XmlElement, target: OfficePackage, source: OfficePackage, rebind: Rebind): void {
  for (const kind of ["footnote", "endnote"] as const) {
    const reference = `w:${kind}Reference`;
    if (descendants(holder, reference).length === 0) continue;
    const from = findPlace(source, `${kind}s`);
    const originals = elementsOf(from?.container, `w:${kind}`);
    const byId = new Map(originals.map((note) => [note.attributes["w:id"], note]));
    const existing = elementsOf(findPlace(target, `${kind}s`)?.container, `w:${kind}`);
    const copies = existing.length > 0 ? [] : originals.filter(isSeparator).map(clone);
    let id = highestId([...existing, ...copies], "w:id");
    rewrite(holder, ({ name, attributes }) => {
      if (name !== reference) return undefined;
      const original = byId.get(attributes["w:id"]);
      if (!original) return [];
      const copy = clone(original);
      copy.attributes["w:id"] = String(++id);
      attributes["w:id"] = String(id);
      copies.push(copy);
      return undefined;
    });
    if (!from) continue;
    const to = editPlace(target, `${kind}s`);
    rebind(element("holder", {}, copies), from, to);
    to.container.children = to.container.children.concat(copies);
  }
}
