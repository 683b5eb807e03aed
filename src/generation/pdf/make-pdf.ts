// A PDF is made in two steps, since workers run the built-in engine, and the main thread runs LibreOffice.
import type { OutputFormat } from "../../engine/formats.js";
import type { Template } from "../../engine/template.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import { reporting } from "../../errors/warnings.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import type { PdfPlan } from "./choose-engine.js";
import type { PdfConverter } from "./pdf-converter.js";
import { preparePdf } from "./prepare-pdf.js";

export interface StartedPdf {
  engine: PdfEngine;
  /** The PDF itself, or what LibreOffice is to convert. */
  bytes: Buffer;
  warnings: readonly Problem[];
  /** What in this document the built-in engine could not draw. */
  limits: readonly Problem[];
}

/** Draws a zipped document of the template, or prepares it for LibreOffice. */
export async function startPdf(
  template: Template,
  zipped: Buffer,
  { pdf = {}, now, locale }: { pdf?: PdfPlan; now?: Date; locale?: string },
  limits: Limits,
): Promise<StartedPdf> {
  async function prepare(pdfLimits: readonly Problem[]): Promise<StartedPdf> {
    return {
      engine: "LIBREOFFICE",
      bytes: await preparePdf(zipped, limits, pdf, locale),
      warnings: [],
      limits: pdfLimits,
    };
  }

  if (pdf.engine !== "BUILT_IN") return prepare([]);
  try {
    const found: Problem[] = [];
    const bytes = await template.toPdf(zipped, { pdf, now, onWarning: (warning) => found.push(warning) });
    const warnings = found.filter(({ message }) => !pdf.knownWarnings?.includes(message));
    return { engine: "BUILT_IN", bytes, warnings, limits: [] };
  } catch (error) {
    const isBeyondEngine = error instanceof DocgateError && error.code === "CONVERTER_UNAVAILABLE";
    if (isBeyondEngine && pdf.mayFallBack) return prepare(error.problems);
    throw error;
  }
}

/** Returns the PDF, once LibreOffice has done any part that it has. `from` is any output of the template. */
export async function finishPdf(
  converter: PdfConverter,
  started: StartedPdf,
  from: OutputFormat,
  plan: PdfPlan | undefined,
  onWarning: (warning: Problem) => void,
  signal?: AbortSignal,
): Promise<Buffer> {
  if (started.engine !== "BUILT_IN") converter.assertAvailable(started.limits);
  return reporting({ onWarning, strict: plan?.strict }, async (warn) => {
    for (const warning of warningsOfStart(started)) warn!(warning);
    return started.engine === "BUILT_IN" ? started.bytes : converter.convert(started.bytes, from, plan, warn, signal);
  });
}

/** The warnings that are known before LibreOffice has a part. */
export function warningsOfStart({ warnings, limits }: StartedPdf): Problem[] {
  const fallbacks = limits.map((limit) => ({
    ...limit,
    code: "LIBREOFFICE_USED",
    message: `${limit.message} LibreOffice made this PDF instead.`,
  }));
  return [...warnings, ...fallbacks];
}
