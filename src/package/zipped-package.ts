import { DocgateError } from "../errors/docgate-error.js";
import type { Limits } from "../errors/limits.js";
import { CONTENT_TYPES_PART, contentTypesXml, readContentTypes } from "./content-types.js";
import { OfficePackage } from "./office-package.js";
import { Part } from "./part.js";
import { deflate } from "./zip/entry.js";
import { readZip } from "./zip/read-zip.js";
import { writeZip } from "./zip/write-zip.js";

export async function readZippedPackage(archive: Buffer, limits: Limits): Promise<OfficePackage> {
  const files = await readZip(archive, limits);
  const types = files.find(({ name }) => name.toLowerCase() === CONTENT_TYPES_PART.toLowerCase());
  if (!types) throw new DocgateError("UNSUPPORTED_FORMAT", describeOtherZip(files.map(({ name }) => name)));
  const typesPart = new Part(CONTENT_TYPES_PART, "application/xml", types.bytes, limits, types.packed);
  const typeOf = readContentTypes(typesPart.root);
  const result = new OfficePackage(limits);
  for (const file of files) if (file !== types) result.add(file.name, typeOf(file.name), file.bytes, file.packed);
  result.contentTypes = typesPart;
  return result;
}

function describeOtherZip(names: string[]): string {
  if (names.includes("content.xml")) return "This is an OpenDocument file. Save it as a Word document (.docx).";
  if (names.some((name) => name.endsWith(".iwa"))) return "This is a Pages file. Use File > Export To > Word.";
  return "This zip file is not a Word document. Upload the .docx itself.";
}

export function writeZippedPackage(officePackage: OfficePackage): Buffer {
  const { parts, contentTypes } = officePackage;
  const types = {
    name: CONTENT_TYPES_PART,
    packed: contentTypes?.packed ?? deflate(Buffer.from(contentTypesXml(parts))),
  };
  return writeZip([types, ...parts].map(({ name, packed }) => ({ name: Buffer.from(name), packed })));
}
