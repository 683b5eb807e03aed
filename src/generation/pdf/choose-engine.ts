import type { TemplateVersion } from "../../catalog/templates/template-version.js";
import { cannotDraw, generalLimits } from "../../engine/built-in-pdf.js";
import { formatOfOutput } from "../../engine/formats.js";
import { NO_E_INVOICE } from "../../engine/invoice-documents.js";
import type { PackPart } from "../../engine/pack/part.js";
import type { PdfCheck } from "../../engine/template.js";
import { badArgument, unsupportedFormat } from "../../errors/docgate-error.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import type { PdfConverter } from "./pdf-converter.js";
import { splitExtras, type PdfExport, type PdfExtras } from "./pdf-export.js";

/** What the choice depends on. */
export type Printable = Pick<TemplateVersion, "defaultFormat" | "eInvoice" | "pinnedEngine" | "pdfLimits" | "warnings">;

/** How the PDFs of one request or batch are made. A batch of an earlier release names no engine, and means LibreOffice. */
export interface PdfPlan extends Omit<PdfExport, keyof PdfExtras> {
  /** A warning about the PDF refuses it. */
  strict?: boolean;
  /** True for e-invoices, whether the template or the caller has written the XML. */
  eInvoice?: boolean;
  /** True when LibreOffice takes the documents that the built-in engine cannot draw. */
  mayFallBack?: boolean;
  /** The messages about replaced fonts that the upload gave, which no document repeats. */
  knownWarnings?: string[];
  /** For a pack, whose parts choose their engines in a worker. Its `engine` is given only if it binds them all. */
  hasLibreOffice?: boolean;
}

type Engines = Pick<PdfConverter, "forcedEngine" | "available" | "assertAvailable">;

/** The engine that a version's PDFs come from on this server, unless a request asks for more. */
export function engineOf(version: Printable, converter: Engines): PdfEngine {
  const { defaultFormat, pinnedEngine, pdfLimits } = version;
  if (defaultFormat === "PDF") return "BUILT_IN";
  const given = converter.forcedEngine ?? pinnedEngine;
  if (given) return given;
  if (generalLimits(formatOfOutput(defaultFormat)).length > 0) return "LIBREOFFICE";
  // The pages of a version that an earlier release stored must not move.
  if (!pdfLimits) return converter.available() ? "LIBREOFFICE" : "BUILT_IN";
  return pdfLimits.length === 0 ? "BUILT_IN" : "LIBREOFFICE";
}

/** Fails before any work is done if the engine is missing or ruled out. */
export function planPdf(
  version: Printable,
  { pdf, strict }: { pdf?: PdfExport; strict?: boolean },
  converter: Engines,
): PdfPlan {
  const [, wanted] = splitExtras(pdf);
  const forced = wanted.engine ?? converter.forcedEngine;
  const general = generalLimits(formatOfOutput(version.defaultFormat), wanted);
  if (forced === "BUILT_IN" && general.length > 0) throw cannotDraw(general);
  if (version.defaultFormat === "PDF") return { ...wanted, engine: "BUILT_IN", strict };
  if (version.defaultFormat === "ZIP") {
    const engine = forced ?? version.pinnedEngine;
    return { ...wanted, engine, strict, mayFallBack: !forced, hasLibreOffice: converter.available() };
  }
  const engine = forced ?? (general.length > 0 ? "LIBREOFFICE" : engineOf(version, converter));
  if (engine === "LIBREOFFICE") converter.assertAvailable(general.length > 0 ? general : version.pdfLimits);
  const knownWarnings = version.warnings.filter(({ code }) => code === "FONT_REPLACED").map(({ message }) => message);
  const eInvoice = version.eInvoice || typeof wanted.invoiceXml === "string" || undefined;
  if (eInvoice && !formatOfOutput(version.defaultFormat).pdf) throw unsupportedFormat(NO_E_INVOICE);
  if (eInvoice && typeof (pdf?.password ?? pdf?.passwordField) === "string")
    throw badArgument("options.pdf", "An e-invoice is PDF/A, which allows no password.");
  return {
    ...wanted,
    archive: eInvoice ?? wanted.archive,
    eInvoice,
    engine,
    strict,
    mayFallBack: !forced,
    knownWarnings,
  };
}

/** Plans a part of a pack as it would be planned alone. `finishPdf` tells if LibreOffice is missing. */
export function planPart(part: PackPart, { limits, warnings }: PdfCheck, pack: PdfPlan): PdfPlan {
  const { engine, mayFallBack, hasLibreOffice = false, archive } = pack;
  const { defaultFormat } = part.template;
  const pdfLimits = part.keepsFormerEngine ? undefined : limits;
  const printable = { defaultFormat, pinnedEngine: engine ?? part.pdfEngine, pdfLimits, warnings };
  const engines = { forcedEngine: undefined, available: () => hasLibreOffice, assertAvailable: () => undefined };
  return planPdf(printable, { pdf: { archive, engine: mayFallBack ? undefined : engine } }, engines);
}
