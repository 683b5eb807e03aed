import { DocgateError } from "../errors/docgate-error.js";
import type { Limits } from "../errors/limits.js";
import { CONTENT_TYPES_PART, contentTypesXml, readContentTypes } from "./content-types.js";
import { OfficePackage } from "./office-package.js";
import { Part } from "./part.js";
import { deflate, type Packed } from "./zip/entry.js";
import { readZip } from "./zip/read-zip.js";
import { MOST_ZIP_ENTRIES, writeZip } from "./zip/write-zip.js";

export async function readZippedPackage(archive: Buffer, limits: Limits): Promise<OfficePackage> {
  const files = await readZip(archive, limits);
  const types = files.find(({ name }) => name.toLowerCase() === CONTENT_TYPES_PART.toLowerCase());
  if (!types) throw new DocgateError("UNSUPPORTED_FORMAT", describeOtherZip(files));
  const typesPart = new Part(CONTENT_TYPES_PART, "application/xml", types.bytes, limits, types.packed);
  const typeOf = readContentTypes(typesPart.root);
  const result = new OfficePackage(limits);
  for (const file of files) if (file !== types) result.add(file.name, typeOf(file.name), file.bytes, file.packed);
  result.contentTypes = typesPart;
  return result;
}

/** Reads a document that docgate has just written, which may be larger than any template. */
export function readGenerated(archive: Buffer, limits: Limits): Promise<OfficePackage> {
  const roomy = { ...limits, templateUnpackedBytes: 2 * limits.documentBytes, templateParts: MOST_ZIP_ENTRIES };
  return readZippedPackage(archive, roomy);
}

const SAVE_OPEN_DOCUMENT_AS = new Map([
  ["spreadsheet", "an Excel workbook (.xlsx)"],
  ["presentation", "a PowerPoint presentation (.pptx)"],
]);

function describeOtherZip(files: readonly { name: string; bytes: Buffer }[]): string {
  const named = (wanted: string): Buffer | undefined => files.find(({ name }) => name === wanted)?.bytes;
  if (named("content.xml")) {
    const kind = /opendocument\.([a-z]+)/.exec(named("mimetype")?.toString("latin1", 0, 100) ?? "")?.[1] ?? "";
    return `This is an OpenDocument file. Save it as ${SAVE_OPEN_DOCUMENT_AS.get(kind) ?? "a Word document (.docx)"}.`;
  }
  if (files.some(({ name }) => name.endsWith(".iwa")))
    return "This is a Pages, Numbers or Keynote file. Use File > Export To > Word, Excel or PowerPoint.";
  return "This zip file is not an Office document. Upload the .docx, .xlsx or .pptx itself.";
}

/** Zips a package that was changed in place, such as a finished document that was opened again. */
export function writeZippedPackage(officePackage: OfficePackage): Buffer {
  return writeZip([{ name: CONTENT_TYPES_PART, packed: packedContentTypes(officePackage) }, ...officePackage.parts]);
}

export function packedContentTypes({ parts, contentTypes }: OfficePackage): Packed {
  return contentTypes?.packed ?? deflate(contentTypesXml(parts));
}
