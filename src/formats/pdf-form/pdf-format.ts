import type { Format } from "../contract/format.js";
import { opaque } from "../contract/source.js";

// Readers look this far for the mark at a PDF's start. XML that mentions it has a tag before that.
const PDF_START = /^[^<]{0,1024}%PDF-/;

export const PDF_FORM: Format<"PDF"> = {
  outputs: {
    PDF: {
      extension: "pdf",
      contentType: "application/pdf",
      description: "Drawn by the built-in engine, converted by LibreOffice, or a filled PDF form.",
    },
  },
  beforePdf: "PDF",
  templateExtensions: ["template.pdf"],
  claims: (file) => Buffer.isBuffer(file) && PDF_START.test(file.toString("latin1", 0, 1030)),
  async read(file, context) {
    const { formSource } = await import("./form-source.js");
    return opaque(await formSource(file as Buffer, context));
  },
};
