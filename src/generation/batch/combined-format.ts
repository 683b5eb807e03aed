import { formatOfOutput, type DocumentFormat, type OutputFormat } from "../../engine/formats.js";
import { badArgument, unsupportedFormat } from "../../errors/docgate-error.js";
import { listChoices } from "../../errors/list-choices.js";
import type { PdfPlan } from "../pdf/choose-engine.js";
import type { PdfExport } from "../pdf/pdf-export.js";

/** The format of a combined file: the one asked for, or else the first that is possible. Refuses what cannot be combined. */
export function combinedFormat(wanted: DocumentFormat | undefined, defaultFormat: OutputFormat): DocumentFormat {
  const { beforePdf, combiner, pdf: converted } = formatOfOutput(defaultFormat);
  if (converted && !combiner)
    throw unsupportedFormat("Only the documents of a Word template, a PDF form or a pack can be combined.");
  const possible = (combiner ? [beforePdf, "PDF"] : ["PDF"]) as DocumentFormat[];
  if (wanted && !possible.includes(wanted))
    throw unsupportedFormat(`A combined file is ${listChoices(possible)}, not ${wanted}.`);
  return wanted ?? possible[0]!;
}

/** An e-invoice's XML belongs to one record. */
export function refuseSharedInvoice(pdf: PdfPlan | undefined, combine: boolean | undefined): void {
  if (typeof pdf?.invoiceXml === "string")
    throw badArgument("options.pdf.invoiceXml", "Each record would need its own XML. Use a template with eInvoice.");
  if (pdf?.eInvoice && combine)
    throw badArgument("combine", "An e-invoice holds one invoice, so its PDFs cannot be combined. Ask for a zip.");
}

export function refuseOwnPasswords(pdf: PdfExport | undefined): void {
  if (!pdf?.passwordField) return;
  throw badArgument("options.pdf.passwordField", "A combined PDF has one password for all records. Give that instead.");
}
