import { NAMESPACES, WORD_2003_NAMESPACE } from "../../../package/xml/namespaces.js";
import { attributesOf, holdsText, scanXml, type XmlPiece } from "./scan-xml.js";

// Word writes a typed `<` as `&lt;`.
const RAW_TAG = /<\/?[#@]/;
const MARKER = /\$\{|\[\/?#[a-z-]|\[\/?@\p{L}/u;
const RAW_AMPERSAND = /&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/;

// A string literal that leaves the text to break the line, as in ?replace("\n", "</w:t><w:br/><w:t>").
const BREAKING_LITERAL =
  /(?:\$\{|\[#)[^{}<]{0,500}(["'])<\/w:t>(?=[^{}]{0,1000}?<(?:w:br|w:cr|w:tab|\/w:p)\b)(?:<[^<>]*>){1,40}\1/;

/** Attributes that Word fills from what an author types: link targets, alt text, field instructions, and so on. */
const TYPED_ATTRIBUTES = new Set(
  `w:dest w:bookmark w:anchor w:screenTip w:tooltip href tooltip alt descr title o:title string w:instr w:displayText
  w:value w:lastValue wx:val w:author aml:author`.split(/\s+/),
);

/** Elements all of whose attributes may be typed. */
const TYPED_ELEMENTS = new Set(
  `w:alias w:tag w:tblCaption w:tblDescription w:name w:default w:format w:helpText w:statusText w:listEntry w:lvlText
  w:docVar w:attr w:placeholder wp:docPr pic:cNvPr property`.split(/\s+/),
);

/** Whether Word XML has FreeMarker where Word itself would not have put typed text. */
export function isHandEdited(text: string): boolean {
  if (RAW_TAG.test(text) || isMainPart(text) || isFragment(text)) return true;
  if (!MARKER.test(text) || !usesWordPrefixes(text)) return false;
  if (BREAKING_LITERAL.test(text)) return true;
  let previous: XmlPiece | undefined;
  for (const piece of scanXml(text)) {
    const source = text.slice(piece.start, piece.end);
    if (MARKER.test(source) && !isTyped(text, piece, previous)) return true;
    if (piece.type !== "text") previous = piece.type === "comment" || piece.type === "cdata" ? previous : piece;
  }
  return false;
}

const ROOT_START = /<(?:\w+:)?(?:package|wordDocument|document)[\s>]/;
const ROOT_END = /<\/(?:\w+:)?(?:package|wordDocument|document)\s*>/;
const BODY_CONTENT = /<\/?w:(?:p|r|tbl|tr|tc|sectPr|body)[\s/>]|[<[]#(?:macro|function|include|assign)\b/;
const OTHER_PART = /^\s*(?:<\?[^>]*>\s*)*<w:(?:hdr|ftr|footnotes|endnotes|comments|styles)[\s>]/;

/** Whether it is a document.xml without its package. */
export function isMainPart(text: string): boolean {
  return ROOT_START.exec(text)?.[0].startsWith("<w:document") === true;
}

/** Whether it is a piece for an .ftl to include: body content, macros, a document's head or its tail. */
export function isFragment(text: string): boolean {
  if (!ROOT_START.test(text)) return (BODY_CONTENT.test(text) || ROOT_END.test(text)) && !OTHER_PART.test(text);
  return isHead(text);
}

/** A file that was cut off by accident seldom ends between two paragraphs. */
function isHead(text: string): boolean {
  return (
    !text.includes("</w:body>") &&
    /(<w:body>|<wx:sect>|<\/w:p>|<\/w:tbl>|[<[]\/?#[^<>]*[>\]])$/.test(text.slice(-2000).trimEnd())
  );
}

/** Whether a fragment is a document's head or tail, which cannot be shown alone. */
export function isHeadOrTail(fragment: string): boolean {
  return ROOT_START.test(fragment) || ROOT_END.test(fragment) || /<\/?w:body>/.test(fragment);
}

/** The tests below know elements by their usual prefixes. */
function usesWordPrefixes(text: string): boolean {
  return /<w:/.test(text) && (text.includes(WORD_2003_NAMESPACE) || text.includes(NAMESPACES.pkg));
}

function isTyped(text: string, piece: XmlPiece, previous: XmlPiece | undefined): boolean {
  const source = text.slice(piece.start, piece.end);
  if (piece.type === "comment") return true;
  if (piece.type !== "cdata" && RAW_AMPERSAND.test(source)) return false;
  if (piece.type !== "text" && piece.type !== "cdata") return isTypedInTag(text, piece);
  if (previous?.type !== "open" || !holdsText(previous.name)) return false;
  return text.startsWith(`</${previous.name}`, piece.end) || piece.type === "cdata" || text[piece.end + 1] === "!";
}

function isTypedInTag(text: string, tag: XmlPiece): boolean {
  const isLink = /TargetMode\s*=\s*["']External/.test(text.slice(tag.start, tag.end));
  let rest = "";
  let at = tag.start;
  for (const { name, start, end } of attributesOf(text, tag)) {
    if (!TYPED_ATTRIBUTES.has(name) && !TYPED_ELEMENTS.has(tag.name) && !(isLink && name === "Target")) continue;
    // A quote within the marker cuts the attribute short.
    if (/\$\{[^}]*$/.test(text.slice(start, end)) && !/[\s/>]/.test(text[end + 1] ?? "")) return false;
    rest += text.slice(at, start);
    at = end;
  }
  return !MARKER.test(rest + text.slice(at, tag.end));
}
