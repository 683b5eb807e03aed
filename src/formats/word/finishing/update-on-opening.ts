import type { Problem } from "../../../errors/docgate-error.js";
import { element, removeChildren } from "../../../package/xml/tree.js";
import { insertBefore } from "../wordml/child-order.js";
import { isPackage, type WordFile } from "../wordml/open.js";
import { ensureRelated } from "../wordml/word-parts.js";

/** The settings that the schema puts behind `w:updateFields`. */
const LATER_SETTINGS =
  /^(?!w:)|^w:(hdrShapeDefaults|(foot|end)notePr|compat|docVars|rsids|attachedSchema|themeFontLang|clrSchemeMapping|doNotIncludeSubdocsInStats|doNotAutoCompressPictures|forceUpgrade|captions|readModeInkLockDown|smartTagType|shapeDefaults|doNotEmbedSmartTags|decimalSymbol|listSeparator)$/;

/** The option `updateFields`: Word offers to update all fields when it opens the file. */
export function updateOnOpening(file: WordFile, warn: (warning: Problem) => void): void {
  if (!isPackage(file))
    return warn({ code: "STALE_FIELD", message: "Word 2003 XML has no updateFields. Ask for DOCX." });
  const settings = ensureRelated(file, "settings").edit();
  removeChildren(settings, "w:updateFields");
  insertBefore(settings, element("w:updateFields", { "w:val": "true" }), ({ name }) => LATER_SETTINGS.test(name));
}
