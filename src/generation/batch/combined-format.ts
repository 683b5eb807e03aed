import { formatOfOutput, type DocumentFormat, type OutputFormat } from "../../engine/formats.js";
import { badArgument, DocgateError } from "../../errors/docgate-error.js";
import type { PdfExport } from "../pdf/pdf-export.js";

/** The format of a combined file: the one asked for, or else the template's zipped one. Refuses what cannot be combined. */
export function combinedFormat(wanted: DocumentFormat | undefined, defaultFormat: OutputFormat): DocumentFormat {
  const { zipped, combiner } = formatOfOutput(defaultFormat);
  if (!combiner) throw new DocgateError("UNSUPPORTED_FORMAT", "Only the documents of a Word template can be combined.");
  if (wanted && wanted !== "PDF" && wanted !== zipped)
    throw new DocgateError("UNSUPPORTED_FORMAT", `A combined file is ${zipped} or PDF, not ${wanted}.`);
  return wanted ?? (zipped as DocumentFormat);
}

export function refuseOwnPasswords(pdf: PdfExport | undefined): void {
  if (!pdf?.passwordField) return;
  throw badArgument("options.pdf.passwordField", "A combined PDF has one password for all records. Give that instead.");
}
