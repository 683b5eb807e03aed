import { unsupportedFormat } from "../../../errors/docgate-error.js";
import type { Limits } from "../../../errors/limits.js";
import { readFlatOpc } from "../../../package/flat-opc.js";
import { OfficePackage } from "../../../package/office-package.js";
import type { Part } from "../../../package/part.js";
import { decodeXml } from "../../../package/xml/decode.js";
import { NAMESPACES, WORD_2003_NAMESPACE } from "../../../package/xml/namespaces.js";
import { child, type XmlElement } from "../../../package/xml/tree.js";
import { decode } from "../../../text/decode.js";
import { openFile, type OpenedFile } from "../../contract/open-file.js";
import { isFragment } from "./is-hand-edited.js";
import { wordContentType } from "./word-parts.js";

/** A package, or the `w:wordDocument` element of a Word 2003 XML file. */
export type WordFile = OfficePackage | XmlElement;

const SAVE_AS_DOCX = "save it as a Word document (.docx)";
const MACROS = `This file has macros. In Word, ${SAVE_AS_DOCX}, which drops them.`;
const SPREADSHEET = "This is a spreadsheet. Excel templates are .xlsx files, and a Word template cannot include one.";
const PRESENTATION = "This is a presentation. A template is a Word document (.docx).";
const NOT_WORD = `This is not a Word file. Open it in Word and ${SAVE_AS_DOCX}.`;

export async function openBytes(bytes: Buffer, limits: Limits): Promise<OfficePackage | string> {
  return openWord(await openFile(bytes, limits));
}

/** Recognises a file by its content: a zip gives its package, and Word XML its text, which may still be an .ftl. */
export function openWord(file: OpenedFile): OfficePackage | string {
  return Buffer.isBuffer(file) ? asWordXml(file) : asDocument(file);
}

function asWordXml(bytes: Buffer): string {
  const start = bytes.toString("latin1", 0, 8);
  if (start.startsWith("\xd0\xcf\x11\xe0")) throw unsupportedFormat(describeCompoundFile(bytes));
  if (start.startsWith("%PDF")) throw unsupportedFormat("This is a PDF, where a Word document is needed.");
  if (start.startsWith("{\\rtf")) throw unsupportedFormat(`This is an RTF file. Open it in Word and ${SAVE_AS_DOCX}.`);
  if (bytes.length === 0) throw unsupportedFormat("The file is empty.");
  const text = decode(bytes);
  if (text.includes(WORD_2003_NAMESPACE) || text.includes(NAMESPACES.pkg)) return decodeXml(bytes, "the file");
  if (text.includes("urn:schemas-microsoft-com:office:spreadsheet")) throw unsupportedFormat(SPREADSHEET);
  if (text.includes("<w:document") || isFragment(text)) return decodeXml(bytes, "the file");
  if (text.includes(NAMESPACES.w)) {
    throw unsupportedFormat(
      "This is one part of a .docx. Upload the whole file, or save it from Word as Word XML Document.",
    );
  }
  throw unsupportedFormat(NOT_WORD);
}

/** The document under the root element of a Word XML file, to which `otherParts` belong too. */
export function openXml(root: XmlElement, limits: Limits, otherParts: readonly Part[] = []): WordFile {
  if (root.name === "pkg:package") {
    const wordPackage = readFlatOpc(root, limits);
    for (const { name, contentType, bytes, packed } of otherParts) wordPackage.add(name, contentType, bytes, packed);
    return asDocument(wordPackage);
  }
  if (root.name !== "w:wordDocument" || !child(root, "w:body")) throw unsupportedFormat(NOT_WORD);
  if (root.attributes["w:macrosPresent"] === "yes") throw unsupportedFormat(MACROS);
  return root;
}

export function isPackage(file: WordFile): file is OfficePackage {
  return file instanceof OfficePackage;
}

/** Refuses what is no Word document, and makes a document of a .dotx. */
function asDocument(wordPackage: OfficePackage): OfficePackage {
  const { main, parts } = wordPackage;
  if (/spreadsheet|ms-excel/i.test(main.contentType)) throw unsupportedFormat(SPREADSHEET);
  if (/presentation|powerpoint/i.test(main.contentType)) throw unsupportedFormat(PRESENTATION);
  if (/macroEnabled/i.test(main.contentType) || parts.some((part) => /vbaProject/i.test(part.contentType))) {
    throw unsupportedFormat(MACROS);
  }
  if (!child(main.root, "w:body")) throw unsupportedFormat(NOT_WORD);
  if (main.contentType !== wordContentType("document.main")) {
    main.contentType = wordContentType("document.main");
    wordPackage.contentTypes = undefined;
  }
  return wordPackage;
}

function describeCompoundFile(bytes: Buffer): string {
  const hasStream = (name: string): boolean => bytes.includes(`${name}\0`, 0, "utf16le");
  if (hasStream("EncryptedPackage")) {
    return "This file is protected by a password. Remove it in Word (File > Info > Protect Document) and save again.";
  }
  if (!hasStream("WordDocument") && hasStream("Workbook")) return SPREADSHEET;
  if (!hasStream("WordDocument") && hasStream("PowerPoint Document")) return PRESENTATION;
  return `This is a binary .doc file. Open it in Word and ${SAVE_AS_DOCX}.`;
}
