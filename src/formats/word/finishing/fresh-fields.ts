import { child, element, isElement, removeChildren, type XmlElement } from "../../../package/xml/tree.js";
import type { Rewrite } from "./rewrite-output.js";
import { isPackage, type WordFile } from "../wordml/open.js";
import { ensureRelated, STORY_KINDS } from "../wordml/word-parts.js";
import { refreshFields, type WordDocument } from "./refresh/refresh-fields.js";

/** The settings that the schema puts behind `w:updateFields`. */
const LATER_SETTINGS =
  /^(?!w:)|^w:(hdrShapeDefaults|(foot|end)notePr|compat|docVars|rsids|attachedSchema|themeFontLang|clrSchemeMapping|doNotIncludeSubdocsInStats|doNotAutoCompressPictures|forceUpgrade|captions|readModeInkLockDown|smartTagType|shapeDefaults|doNotEmbedSmartTags|decimalSymbol|listSeparator)$/;

export function freshFields(bookmarks: ReadonlySet<string>): Rewrite {
  return {
    isWanted: () => true,
    apply: (file, { locale, onWarning }) =>
      refreshFields(documentOf(file), { locale, bookmarks, warn: (warning) => onWarning?.(warning) }),
  };
}

/** The option `updateFields`: Word offers to update all fields when it opens the file. */
export const UPDATE_ON_OPENING: Rewrite = {
  isWanted: ({ updateFields }) => updateFields === true,
  apply(file, { onWarning }) {
    if (!isPackage(file))
      return onWarning?.({ code: "STALE_FIELD", message: "Word 2003 XML has no updateFields. Ask for DOCX." });
    const settings = ensureRelated(file, "settings").edit();
    removeChildren(settings, "w:updateFields");
    const later = settings.children.findIndex((node) => isElement(node) && LATER_SETTINGS.test(node.name));
    settings.children.splice(
      later < 0 ? settings.children.length : later,
      0,
      element("w:updateFields", { "w:val": "true" }),
    );
  },
};

function documentOf(file: WordFile): WordDocument {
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
