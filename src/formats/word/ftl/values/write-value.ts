import { DATA_TAG_START } from "../../../../fields/data-markup.js";
import { plain, writeMarked } from "../../../../language/literal-markup.js";
import { dropForbidden, escapeAttribute } from "../../../../package/xml/escape.js";
import { FTL_WHITESPACE } from "../../../program/marks.js";
import { ORIGIN_MARKS } from "../output/stand-ins.js";
import { decodeEntities, MarkupReader } from "./markup-reader.js";
import type { ValueSite } from "./sites.js";

// eslint-disable-next-line no-control-regex
const NEEDS_CARE = /[\0-\x1f&<>"'\ud800-\udfff\ufffe\uffff]|^ | $/;

function escapeData(text: string): string {
  return escapeAsItIs(text.replace(/\r\n?|\n/g, FTL_WHITESPACE.lineBreak).replaceAll("\t", FTL_WHITESPACE.tab));
}

/** FreeMarker leaves a line break in the text, where Word shows it as a space. */
function escapeAsItIs(text: string): string {
  return escapeAttribute(text).replaceAll("'", "&#39;");
}

/** A value where no markup can stand. The entities of a WORD_XML field still count. */
export function dataText(text: string): string {
  return plain(decodeEntities(text));
}

/** Safe in text and in attributes alike, because a macro may be called in either. */
export function writeText(text: string, escapeText = escapeData, markup?: MarkupReader): string {
  if (!NEEDS_CARE.test(text)) return text;
  const escape = (data: string): string => markup?.read(data) ?? escapeText(dataText(data));
  const written = writeMarked(text.replace(ORIGIN_MARKS, ""), escape);
  markup?.finish();
  return written.replace(/^ /, FTL_WHITESPACE.outerSpace).replace(/ $/, FTL_WHITESPACE.outerSpace);
}

/** Turns the text of a `${…}` into XML. */
export function writeValue(site: ValueSite, text: string, asFreeMarker: boolean): string {
  switch (site.type) {
    case "comment":
      return "";
    case "cdata":
      return `]]>${writeText(dataText(text))}<![CDATA[`;
    case "instruction":
      // A quote would end the field's argument and start its switches.
      return writeText(decodeEntities(text).replace(/["\\]/g, "\\$&"));
    case "link":
      return escapeData(encodeURIComponent(dropForbidden(dataText(text))).replaceAll("%40", "@"));
    case "text":
    case "between": {
      const escape = asFreeMarker ? escapeAsItIs : escapeData;
      return writeText(text, escape, text.includes(DATA_TAG_START) ? new MarkupReader(site.around, escape) : undefined);
    }
    default:
      return writeText(text);
  }
}
