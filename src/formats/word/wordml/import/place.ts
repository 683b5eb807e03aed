import type { Part } from "../../../../package/part.js";
import { child, type XmlElement } from "../../../../package/xml/tree.js";
import { ensureChild } from "../child-order.js";
import { isPackage, type WordFile } from "../open.js";
import { ensureRelated } from "../word-parts.js";

/** Where elements dynamic: in a part of a package, or somewhere in a Word 2003 file. */
export interface ElementHome {
  /** The element that declares their namespaces. */
  root: XmlElement;
  container: XmlElement;
  part?: Part;
}

/** Makes a copy fit for its new place: brings along what it refers to, and renames what would clash. */
export type Rebind = (copy: XmlElement, from: ElementHome, to: ElementHome) => void;

export type PlaceKind = "styles" | "numbering" | "footnotes" | "endnotes";

const inWord2003 = (kind: PlaceKind): string => (kind === "numbering" ? "w:lists" : `w:${kind}`);

/** For reading only. */
export function findPlace(file: WordFile, kind: PlaceKind): ElementHome | undefined {
  if (isPackage(file)) {
    const [part] = file.related(file.main.name, kind);
    return part && placeOf(part);
  }
  const container = child(file, inWord2003(kind));
  return container && { root: file, container };
}

/** For changing, and created if it is missing. */
export function editPlace(file: WordFile, kind: PlaceKind): ElementHome {
  if (!isPackage(file)) return { root: file, container: ensureChild(file, inWord2003(kind)) };
  const part = ensureRelated(file, kind);
  part.edit();
  return placeOf(part);
}

export function placeOf(part: Part): ElementHome {
  return { root: part.root, container: part.root, part };
}
