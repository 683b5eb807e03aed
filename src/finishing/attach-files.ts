import { deflateSync } from "node:zlib";
import { PdfArray, PdfDict, PdfName, PdfNumber, PdfString, type PDF, type PdfRef } from "@libpdf/core";
import type { PdfAttachment } from "./finishing.js";
import { dictAt } from "./pdf-objects.js";

const text = (value: string): PdfString => PdfString.fromBytes(PdfString.fromString(value).bytes);

/** Embeds the files with all that PDF/A-3 asks of them. */
export function attachFiles(pdf: PDF, attachments: readonly PdfAttachment[], now: Date | undefined): void {
  const files = attachments.map((attachment) => ({
    name: text(attachment.fileName),
    spec: embed(pdf, attachment, now),
  }));
  const catalog = pdf.getCatalog();
  catalog.set("AF", new PdfArray(files.map(({ spec }) => spec)));
  // Readers search the names by halving.
  files.sort((one, other) => Buffer.compare(one.name.bytes, other.name.bytes));
  const names = dictAt(pdf, catalog, "Names") ?? new PdfDict();
  names.set("EmbeddedFiles", PdfDict.of({ Names: new PdfArray(files.flatMap(({ name, spec }) => [name, spec])) }));
  if (!catalog.has("Names")) catalog.set("Names", names);
}

function embed(pdf: PDF, attachment: PdfAttachment, now: Date | undefined): PdfRef {
  const { fileName, file, contentType, description, relationship } = attachment;
  const facts = PdfDict.of({ Size: PdfNumber.of(file.length) });
  if (now) facts.set("ModDate", text(`D:${now.toISOString().slice(0, 19).replace(/\D/g, "")}Z`));
  const entries = {
    Type: PdfName.of("EmbeddedFile"),
    Subtype: PdfName.of(contentType?.split(";")[0]!.trim() || "application/octet-stream"),
    Params: facts,
    Filter: PdfName.FlateDecode,
  };
  const stream = pdf.createStream(entries, deflateSync(file));
  return pdf.createDict({
    Type: PdfName.of("Filespec"),
    F: text(fileName),
    UF: text(fileName),
    EF: PdfDict.of({ F: stream, UF: stream }),
    AFRelationship: PdfName.of(relationship ?? "Unspecified"),
    ...(description && { Desc: text(description) }),
  });
}
