import { constants, deflateSync } from "node:zlib";
import type { FacturXParts } from "../../invoices/factur-x.js";
import type { PdfFile } from "./pdf-file.js";
import { reference, textString } from "./syntax.js";

/** Embeds the XML of an e-invoice with all that PDF/A-3 asks of it, and returns the catalog's entries for it. */
export function writeAttachment(file: PdfFile, attachment: FacturXParts["attachment"], date: Date | undefined): string {
  const { fileName, file: bytes, contentType, description, relationship } = attachment;
  const modified = date ? `/ModDate(D:${date.toISOString().slice(0, 19).replace(/\D/g, "")}Z)` : "";
  const facts = `/Subtype/${contentType.replace("/", "#2F")}/Params<</Size ${bytes.length}${modified}>>`;
  const packed = deflateSync(bytes, { level: constants.Z_BEST_SPEED });
  const stream = reference(file.addStream(`/Type/EmbeddedFile${facts}/Filter/FlateDecode`, packed));
  const about = `/F(${fileName})/UF(${fileName})/Desc${textString(description)}/AFRelationship/${relationship}`;
  const entry = reference(file.add(`<</Type/Filespec${about}/EF<</F ${stream}/UF ${stream}>>>>`));
  return `/AF[${entry}]/Names<</EmbeddedFiles<</Names[(${fileName})${entry}]>>>>`;
}
