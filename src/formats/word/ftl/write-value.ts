import { plain, writeMarked } from "../../../language/literal-markup.js";
import { dropForbidden, escapeAttribute } from "../../../package/xml/escape.js";
import type { Site } from "./sites.js";
import { LINE_BREAK, ORIGIN_MARKS, OUTER_SPACE, TAB } from "./stand-ins.js";

// eslint-disable-next-line no-control-regex
const NEEDS_CARE = /[\0-\x1f&<>"'\ud800-\udfff\ufffe\uffff]|^ | $/;

function escapeData(text: string): string {
  return escapeAttribute(text.replace(/\r\n?|\n/g, LINE_BREAK).replaceAll("\t", TAB)).replaceAll("'", "&#39;");
}

/** Safe in text and in attributes alike, because a macro may be called in either. */
export function writeText(text: string): string {
  if (!NEEDS_CARE.test(text)) return text;
  return writeMarked(text.replace(ORIGIN_MARKS, ""), escapeData).replace(/^ /, OUTER_SPACE).replace(/ $/, OUTER_SPACE);
}

/** Turns the text of a `${…}` into XML. */
export function writeValue(site: Site, text: string): string {
  switch (site.type) {
    case "comment":
      return "";
    case "cdata":
      return `]]>${writeText(plain(text))}<![CDATA[`;
    case "instruction":
      // A quote would end the field's argument and start its switches.
      return writeText(text.replace(/["\\]/g, "\\$&"));
    case "link":
      return escapeData(encodeURIComponent(dropForbidden(plain(text))).replaceAll("%40", "@"));
    default:
      return writeText(text);
  }
}
