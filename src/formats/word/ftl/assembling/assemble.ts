import { DocgateError } from "../../../../errors/docgate-error.js";
import type { FieldSettings } from "../../../../fields/field.js";
import { OfficePackage } from "../../../../package/office-package.js";
import { Part } from "../../../../package/part.js";
import { RELATIONSHIPS_TYPE, relationshipsXml } from "../../../../package/relationships.js";
import { decodeXml } from "../../../../package/xml/decode.js";
import { escapeAttribute } from "../../../../package/xml/escape.js";
import { NAMESPACES, WORD_2003_NAMESPACE } from "../../../../package/xml/namespaces.js";
import { isZip } from "../../../../package/zip/read-zip.js";
import { writeZippedPackage } from "../../../../package/zipped-package.js";
import type { OpenedFile } from "../../../contract/open-file.js";
import type { SourceContext } from "../../../contract/source.js";
import { isFragment, isHeadOrTail, isMainPart } from "../../wordml/is-hand-edited.js";
import { wordContentType } from "../../wordml/word-parts.js";
import { withFragments } from "./fragments.js";
import { wholeFile, type Excerpt } from "./ftl-text.js";

/** An .ftl as one text, and what belongs to it. */
export interface Assembly {
  excerpts: Excerpt[];
  /** The parts of its .docx that hold no marker. */
  otherParts: Part[];
  /** True for a fragment, which may lean on the macros of the template that includes it. */
  isFragment?: boolean;
  /** True for a document's head or tail. */
  isHeadOrTail?: boolean;
  /** True for a document.xml without its package. */
  isMainPart?: boolean;
  /** The field settings of the fragments in it. */
  settings: FieldSettings[];
}

const MAIN_PART = "word/document.xml";
const FRAGMENT_PREFIXES = ["w", "r", "v", "o", "w10"] as const;
const MARKER = /\$\{|[<[][#@]/;
const MAY_BE_EDITED = /wordprocessingml\.(?!document\.glossary)|drawingml\.chart\+|relationships|core-properties/;
const PACKAGE_START = `<pkg:package xmlns:pkg="${NAMESPACES.pkg}">`;

/** Brings in the fragments that a text includes. What is less than a whole file gets the rest around it. */
export async function assembleText(text: string, context: SourceContext): Promise<Assembly> {
  const settings: FieldSettings[] = [];
  const excerpts = await withFragments(text, "", context, settings);
  const whole = excerpts.map((excerpt) => excerpt.text).join("");
  const assembly = { excerpts, otherParts: [], settings };
  if (!isFragment(whole))
    return isMainPart(whole) ? { ...assembly, ...inPackage(excerpts), isMainPart: true } : assembly;
  if (isHeadOrTail(whole)) return { ...assembly, isFragment: true, isHeadOrTail: true };
  const isOld = /<(wx|aml):|\swsp:|<w:(vmerge|listPr|binData|sz-cs)\b|\sw:(fareast|h-ansi|first-line)=/.test(whole);
  const namespaces = { ...NAMESPACES, ...(isOld && { w: WORD_2003_NAMESPACE }) };
  const declarations = FRAGMENT_PREFIXES.map((prefix) => ` xmlns:${prefix}="${namespaces[prefix]}"`).join("");
  const root = isOld ? "w:wordDocument" : "w:document";
  const document = [wholeFile(`<${root}${declarations}><w:body>`), ...excerpts, wholeFile(`</w:body></${root}>`)];
  return { ...assembly, ...(isOld ? { excerpts: document } : inPackage(document)), isFragment: true };
}

/** Whether FreeMarker tags were edited into the parts of a .docx, which are then no longer XML. */
export function hasEditedParts(wordPackage: OfficePackage): boolean {
  return wordPackage.parts.some((part) => {
    if (!MAY_BE_EDITED.test(part.contentType) || !(part.bytes.includes("<#") || part.bytes.includes("<@")))
      return false;
    return /<[#@]/.test(part.bytes.toString().replace(/<!--[^]*?(-->|$)|<!\[CDATA\[[^]*?(\]\]>|$)/g, ""));
  });
}

/** The parts of a .docx that hold markers, as one Flat OPC text. */
export async function assemblePackage(wordPackage: OfficePackage, context: SourceContext): Promise<Assembly> {
  const assembly: Assembly = { excerpts: [wholeFile(PACKAGE_START)], otherParts: [], settings: [] };
  for (const part of wordPackage.parts) {
    const text = MAY_BE_EDITED.test(part.contentType) ? decodeXml(part.bytes, part.name) : "";
    if (!MARKER.test(text)) {
      assembly.otherParts.push(part);
      continue;
    }
    const content = await withFragments(text, `${part.name}, `, context, assembly.settings);
    assembly.excerpts.push(...inPart(part.name, part.contentType, content));
  }
  assembly.excerpts.push(wholeFile("</pkg:package>"));
  return assembly;
}

/** A .docx with a hand-edited document.xml in the place of its own. */
export function putIntoBase(base: OpenedFile, bytes: Buffer): Buffer {
  if (Buffer.isBuffer(base)) throw new DocgateError("UNSUPPORTED_FORMAT", "A base must be a .docx.");
  const text = isZip(bytes) ? "" : decodeXml(bytes, "the file");
  if (!isMainPart(text)) {
    throw new DocgateError("UNSUPPORTED_FORMAT", "Only a bare document.xml takes a base, and this file is none.");
  }
  // The comment keeps it an .ftl though it may have no other tag. The text is UTF-8 now, whatever it declares.
  const edited =
    text.replace(/(<\?xml\s[^>]*encoding=)["'][^"']*["']/, '$1"UTF-8"') + (/[<[]#/.test(text) ? "" : "<#-- -->");
  base.add(base.main.name, wordContentType("document.main"), Buffer.from(edited));
  return writeZippedPackage(base);
}

function inPackage(document: Excerpt[]): Pick<Assembly, "excerpts" | "otherParts"> {
  const link = { id: "rId1", type: `${NAMESPACES.r}/officeDocument`, target: MAIN_PART, external: false };
  const links = inPart("_rels/.rels", RELATIONSHIPS_TYPE, [wholeFile(relationshipsXml([link]))]);
  const main = inPart(MAIN_PART, wordContentType("document.main"), document);
  return { excerpts: [wholeFile(PACKAGE_START), ...links, ...main, wholeFile("</pkg:package>")], otherParts: [] };
}

function inPart(name: string, contentType: string, content: Excerpt[]): Excerpt[] {
  const start = `<pkg:part pkg:name="/${escapeAttribute(name)}" pkg:contentType="${escapeAttribute(contentType)}">`;
  // An XML declaration may only start a file. Blanking it keeps the columns.
  const blanked = content.map((excerpt) => ({
    ...excerpt,
    text: excerpt.text.replace(/<\?xml\s[^>]*\?>/g, (declaration) => declaration.replace(/[^\r\n]/g, " ")),
  }));
  return [wholeFile(`${start}<pkg:xmlData>`), ...blanked, wholeFile("</pkg:xmlData></pkg:part>")];
}
