import { child, type XmlElement } from "../../../../package/xml/tree.js";
import { isPackage, type WordFile } from "../../wordml/open.js";
import { STORY_KINDS } from "../../wordml/word-parts.js";

/** A generated document, open for changes. */
export interface WordDocument {
  /** The main one first. */
  roots: XmlElement[];
  styles: XmlElement | undefined;
  numbering: XmlElement | undefined;
  /** The relationship id of each header and footer. */
  ids: ReadonlyMap<XmlElement, string>;
  /** Its lists and links are spelled differently. */
  isWord2003: boolean;
}

export function documentOf(file: WordFile): WordDocument {
  if (!isPackage(file))
    return { roots: [file], styles: child(file, "w:styles"), numbering: undefined, ids: new Map(), isWord2003: true };
  const { main } = file;
  const related = (kind: string): XmlElement | undefined => file.related(main.name, kind)[0]?.root;
  const others = STORY_KINDS.flatMap((kind) => file.related(main.name, kind)).filter(
    ({ bytes }) => bytes.includes("fld") || bytes.includes("bookmarkStart"),
  );
  const ids = new Map(
    file.relationships(main.name).flatMap((link) => {
      const part = file.targetOf(main.name, link);
      return part && others.includes(part) ? [[part.root, link.id] as const] : [];
    }),
  );
  const roots = [main, ...others].map((part) => part.edit());
  return { roots, styles: related("styles"), numbering: related("numbering"), ids, isWord2003: false };
}
