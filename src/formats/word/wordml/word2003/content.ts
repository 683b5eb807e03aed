import {
  child,
  element,
  elementsOf,
  isElement,
  localName,
  textOf,
  type XmlElement,
  type XmlNode,
} from "../../../../package/xml/tree.js";
import type { Conversion, NoteKind } from "./conversion.js";
import { convertPicture } from "./drawing.js";
import { readFormField } from "./form-field.js";
import { isHint, required, shape, TRACKED, type Attributes, type ElementConverter } from "./vocabulary/shape.js";
import { hex, integer, oneOf, onOff, text, words } from "./vocabulary/values.js";
import * as formatting from "./vocabulary/formatting.js";

type Converter = (node: XmlElement, conversion: Conversion) => XmlNode[] | XmlElement | undefined;

/** An element that keeps its place through the conversion. */
export const PLACE_HOLDER = "docgate-place";

/**
 * The OOXML for what an element holds, in the same order and nesting. Sections, outline levels, border groups, smart
 * tags and custom XML elements only wrap content, and give way to it.
 */
export function convertContent(parent: XmlElement, conversion: Conversion): XmlNode[] {
  const content: XmlNode[] = [];
  for (const node of parent.children) {
    const converted = isElement(node) ? (CONVERTERS.get(node.name) ?? unwrap)(node, conversion) : node;
    if (Array.isArray(converted)) for (const inner of converted) content.push(inner);
    else if (converted !== undefined) content.push(converted);
  }
  return content;
}

const unwrap: Converter = (node, conversion) => {
  const isWrapper = isHint(node.name) || !/^(w|v|o|w10):/.test(node.name);
  if (!isWrapper) conversion.warn(node, `${node.name} has no counterpart at this place in a .docx.`);
  return convertContent(node, conversion);
};

const ignore: Converter = () => undefined;
const bare: Converter = ({ name }) => element(name);
const container: Converter = (node, conversion) => element(node.name, {}, convertContent(node, conversion));

function shaped(convert: ElementConverter): Converter {
  return (node, conversion) => convert(node, node.name, conversion);
}

/** An element with converted attributes and no children yet. */
function opening(
  name: string,
  attributes: Attributes,
): (node: XmlElement, conversion: Conversion) => XmlElement | undefined {
  const convert = shape(attributes);
  return (node, conversion) => convert({ ...node, children: [] }, name, conversion);
}

/** Content within an element. It stands alone if the element lacks what OOXML demands. */
function wrapping(name: string, attributes: Attributes): Converter {
  const open = opening(name, attributes);
  return (node, conversion) => {
    const children = convertContent(node, conversion);
    const outer = open(node, conversion);
    return outer ? { ...outer, children } : children;
  };
}

const textual: Converter = (node, conversion) =>
  element(node.name, { "xml:space": "preserve" }, convertContent(node, conversion));

const openLink = opening("w:hyperlink", {
  "tgtFrame|target tooltip|screenTip docLocation|arbLocation anchor|bookmark": text,
});

const hyperlink: Converter = (node, conversion) => {
  const { "w:dest": url, "w:noHistory": noHistory = "off" } = node.attributes;
  const attributes = {
    ...(url && { "r:id": conversion.link("hyperlink", url) }),
    ...openLink(node, conversion)!.attributes,
    ...(onOff(noHistory) === "0" && { "w:history": "1" }),
  };
  return element("w:hyperlink", attributes, convertContent(node, conversion));
};

const openFieldMark = opening("w:fldChar", { fldCharType: required(oneOf("begin separate end")), fldLock: onOff });

const fieldMark: Converter = (node, conversion) => {
  const mark = openFieldMark(node, conversion);
  const data = textOf(child(node, "w:fldData") ?? node).trim();
  if (mark && data)
    mark.children.push(readFormField(data) ?? element("w:fldData", { "xml:space": "preserve" }, [data]));
  return mark;
};

function note(kind: NoteKind): Converter {
  return (node, conversion) => {
    const customMark = onOff(node.attributes["w:suppressRef"] ?? "") === "1";
    const id = conversion.addNote(kind, node);
    return element(`w:${kind}Reference`, { ...(customMark && { "w:customMarkFollows": "1" }), "w:id": id });
  };
}

// LibreOffice writes w:footnoteRef in endnotes too.
const noteMark: Converter = (_, { part }) => element(part === "word/endnotes.xml" ? "w:endnoteRef" : "w:footnoteRef");

/** One end of a bookmark or of a commented range. */
function rangeMark(name: string, attributes: Attributes = {}): Converter {
  const open = opening(name, attributes);
  return (node, conversion) => {
    const mark = open(node, conversion);
    return mark && element(name, { "w:id": conversion.idOf(node), ...mark.attributes });
  };
}

const openComment = opening("w:comment", { ...TRACKED, id: text, initials: text });

const comment: Converter = (node, conversion) => {
  const id = { "w:id": conversion.idOf(node) };
  conversion.addComment(element("w:comment", { ...openComment(node, conversion)!.attributes, ...id }), node);
  return element("w:commentReference", id);
};

function revision(name: string): Converter {
  const convert = wrapping(name, TRACKED);
  return (node, conversion) =>
    convert({ ...node, attributes: { ...node.attributes, "aml:id": conversion.idOf(node) } }, conversion);
}

const ANNOTATIONS = new Map<string | undefined, Converter>([
  ["Word.Bookmark.Start", rangeMark("w:bookmarkStart", { name: required(text), "colFirst colLast": integer })],
  ["Word.Bookmark.End", rangeMark("w:bookmarkEnd")],
  ["Word.Comment.Start", rangeMark("w:commentRangeStart")],
  ["Word.Comment.End", rangeMark("w:commentRangeEnd")],
  ["Word.Comment", comment],
  ["Word.Insertion", revision("w:ins")],
  ["Word.Deletion", revision("w:del")],
]);

const embeddedChunk: Converter = (node, conversion) => {
  if (elementsOf(node).some(({ name }) => ["w:styles", "w:lists", "w:fonts"].includes(name))) {
    conversion.warn(node, "The text of a w:cfChunk is kept in a .docx, but not its own styles, lists and fonts.");
  }
  const children = elementsOf(node).filter(({ name }) => !["styles", "lists", "fonts"].includes(localName(name)));
  return convertContent({ ...node, children }, conversion);
};

const BY_NAMES: Record<string, Converter> = {
  "p r tbl tr tc ruby rt rubyBase": container,
  "t delText instrText delInstrText": textual,
  "tab cr noBreakHyphen softHyphen annotationRef separator continuationSeparator pgNum": bare,
  "dayShort monthShort yearShort dayLong monthLong yearLong": bare,
  "proofErr binData fldData lastRenderedPageBreak sdtPr sdtEndPr": ignore,
  "sdt sdtContent smartTag": convertContent,
  pPr: shaped(formatting.paragraphProperties),
  rPr: shaped(formatting.runProperties),
  sectPr: shaped(formatting.sectionProperties),
  tblPr: shaped(formatting.tableProperties),
  tblPrEx: shaped(formatting.tableExceptions),
  tblGrid: shaped(formatting.tableGrid),
  trPr: shaped(formatting.rowProperties),
  tcPr: shaped(formatting.cellProperties),
  rubyPr: shaped(formatting.rubyProperties),
  br: shaped(shape({ type: oneOf("page column textWrapping"), clear: oneOf("none left right all") })),
  sym: shaped(shape({ font: text, char: hex(4) })),
  permStart: shaped(
    shape({
      id: required(text),
      edGrp: oneOf("none everyone administrators contributors editors owners current"),
      ed: text,
      "colFirst colLast": integer,
    }),
  ),
  permEnd: shaped(shape({ id: required(text) })),
  fldSimple: wrapping("w:fldSimple", { instr: required(text), fldLock: onOff }),
  fldChar: fieldMark,
  hlink: hyperlink,
  pict: convertPicture,
  footnote: note("footnote"),
  endnote: note("endnote"),
  "footnoteRef endnoteRef": noteMark,
  cfChunk: embeddedChunk,
  subDoc: (node, conversion) => void conversion.warn(node, "The link to a subdocument is left out of a .docx."),
};

const CONVERTERS = new Map<string, Converter>([
  ...Object.entries(BY_NAMES).flatMap(([names, convert]) =>
    words(names).map((name) => [`w:${name}`, convert] as const),
  ),
  ["aml:annotation", (node, conversion) => (ANNOTATIONS.get(node.attributes["w:type"]) ?? unwrap)(node, conversion)],
  ["wx:borders", ignore],
  [PLACE_HOLDER, (node) => node],
]);
