import { PdfDict, PdfName, PdfNumber, type PDF } from "@libpdf/core";
import type { Problem } from "../errors/docgate-error.js";
import type { Limits } from "../errors/limits.js";
import type { FacturXParts } from "../invoices/factur-x.js";
import { isArchive, setXmp } from "./archive.js";
import { attachFiles } from "./attach-files.js";
import { checkFinishing, type Finishing } from "./finishing.js";
import { assemble, savePdf, type PdfPart } from "./join-pdfs.js";
import { openPdf } from "./open-pdf.js";
import { refusal } from "./refusals.js";
import { signPdf } from "./sign-pdf.js";

export interface FinishOptions extends Finishing {
  /** Makes it an e-invoice. The PDF must be PDF/A, and so must all that is appended. */
  invoice?: FacturXParts;
  /** The date of the attachments. */
  now?: Date;
  onWarning?: (warning: Problem) => void;
}

/**
 * Appends, attaches, protects and signs, in that order. `bytes` is a PDF that docgate has made. PDF/A stays so unless an
 * appended PDF is not, which gives the warning NOT_PDF_A. With an attachment it becomes PDF/A-3b.
 */
export async function finishPdf(bytes: Uint8Array, options: FinishOptions, limits: Limits): Promise<Buffer> {
  const { append, signWith, invoice, now } = options;
  const attachments = [...(options.attachments ?? []), ...(invoice ? [invoice.attachment] : [])];
  const onWarning = invoice ? keepingArchive(options.onWarning) : options.onWarning;
  const pdf = await assemble([{ bytes }, ...appendedParts(append)], limits, onWarning);
  const isArchival = isArchive(pdf);
  checkFinishing({ ...options, attachments }, isArchival);
  if (invoice && !isArchival) throw refusal("NOT_PDF_A", "An e-invoice must be PDF/A, and this PDF is not.");

  if (attachments.length > 0) attachFiles(pdf, attachments, now);
  if (attachments.length > 0 && isArchival) setXmp(pdf, { archivePart: 3, descriptions: invoice?.descriptions });
  // Readers normalize what is typed in the same way.
  const password = options.password?.normalize("NFKC");
  if (password) protect(pdf, password);
  const saved = await savePdf(pdf, limits);
  return signWith ? signPdf(saved, signWith, password) : saved;
}

/** Refuses the PDFs that `finishPdf` would not append. */
export async function checkAppended(append: Finishing["append"], limits: Limits): Promise<void> {
  for (const { bytes, origin } of appendedParts(append)) await openPdf(bytes, limits, origin!);
}

/** Without PDF/A there is no e-invoice, so what would end it is no mere warning. */
function keepingArchive(onWarning: FinishOptions["onWarning"]): (warning: Problem) => void {
  return (warning) => {
    if (warning.code !== "NOT_PDF_A") return onWarning?.(warning);
    const message =
      "An e-invoice must be PDF/A, and this PDF is not PDF/A with RGB colours. Export it as PDF/A, or send it in pdf.attachments.";
    throw refusal(warning.code, message, warning.location);
  };
}

function appendedParts(append: Finishing["append"]): PdfPart[] {
  return (append ?? []).map((bytes, index) => ({
    bytes,
    origin: { code: "INVALID_DATA", location: `pdf.append[${index}]` },
  }));
}

function protect(pdf: PDF, password: string): void {
  // AES-256 came to PDF 1.7 as this extension.
  const extension = PdfDict.of({ BaseVersion: PdfName.of("1.7"), ExtensionLevel: PdfNumber.of(8) });
  pdf.getCatalog().set("Extensions", PdfDict.of({ ADBE: extension }));
  pdf.setProtection({ userPassword: password, algorithm: "AES-256" });
}
