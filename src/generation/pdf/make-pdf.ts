// A PDF is made in two steps, since workers run the built-in engine, and the main thread runs LibreOffice.
import type { OutputFormat } from "../../engine/formats.js";
import { forPart, inPart } from "../../engine/pack/part.js";
import type { Template } from "../../engine/template.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import { reporting } from "../../errors/warnings.js";
import type { PdfPart } from "../../finishing/join-pdfs.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import type { FacturXParts } from "../../invoices/factur-x.js";
import { decodeBase64 } from "../../text/decode-base64.js";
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
  /** The date that the caller gave. */
  now?: Date;
  /** From the data, by `passwordField`. */
  password?: string;
  invoice?: FacturXParts;
  /** Of a pack or a combined file. They stand in for `bytes`. */
  parts?: readonly StartedPart[];
}

export interface StartedPart extends StartedPdf {
  /** Any output of its template. */
  from: OutputFormat;
  location: string;
  bookmark?: string;
}

/** What is done to each PDF of a request or a batch, once an engine has drawn it or its parts. */
export type FinishStep = (
  drawn: Buffer | PdfPart[],
  started: StartedPdf,
  onWarning: (warning: Problem) => void,
) => Promise<Buffer>;

export interface PdfRequest extends Pick<StartedPdf, "now" | "password"> {
  pdf?: PdfPlan;
  locale?: string;
}

/** Draws a zipped document of the template, or prepares it for LibreOffice. */
export async function startPdf(
  template: Template,
  zipped: Buffer,
  { pdf = {}, now, locale, password }: PdfRequest,
  limits: Limits,
): Promise<StartedPdf> {
  const ofInvoice: Problem[] = [];
  const invoiceXml = typeof pdf.invoiceXml === "string" ? await decodeBase64(pdf.invoiceXml, "pdf.invoiceXml") : null;
  const invoice = await template.invoiceOf(zipped, { pdf: { invoiceXml }, onWarning: (one) => ofInvoice.push(one) });

  async function prepare(pdfLimits: readonly Problem[]): Promise<StartedPdf> {
    return {
      engine: "LIBREOFFICE",
      bytes: await preparePdf(zipped, limits, pdf, locale),
      warnings: ofInvoice,
      limits: pdfLimits,
      now,
      password,
      invoice,
    };
  }

  if (pdf.engine !== "BUILT_IN") return prepare([]);
  try {
    const found = [...ofInvoice];
    const options = { pdf: { ...pdf, invoiceXml }, now, invoice };
    const bytes = await template.toPdf(zipped, { ...options, onWarning: (warning) => found.push(warning) });
    const warnings = found.filter(({ message }) => !pdf.knownWarnings?.includes(message));
    return { engine: "BUILT_IN", bytes, warnings, limits: [], now, password, invoice };
  } catch (error) {
    const isBeyondEngine = error instanceof DocgateError && error.code === "CONVERTER_UNAVAILABLE";
    if (isBeyondEngine && pdf.mayFallBack) return prepare(error.problems);
    throw error;
  }
}

/** Returns the PDF, once LibreOffice and `finish` have done their parts. `from` is any output of the template. */
export async function finishPdf(
  converter: PdfConverter,
  started: StartedPdf,
  from: OutputFormat,
  plan: PdfPlan | undefined,
  onWarning: (warning: Problem) => void,
  finish: FinishStep,
  signal?: AbortSignal,
): Promise<Buffer> {
  async function draw(one: StartedPdf, output: OutputFormat, warn: (warning: Problem) => void): Promise<Buffer> {
    if (one.engine !== "BUILT_IN") converter.assertAvailable(one.limits);
    for (const warning of warningsOfStart(one)) warn(warning);
    return one.engine === "BUILT_IN" ? one.bytes : converter.convert(one.bytes, output, plan, warn, signal);
  }

  return reporting({ onWarning, strict: plan?.strict }, async (warn) => {
    if (!started.parts) return finish(await draw(started, from, warn!), started, warn!);
    const parts: PdfPart[] = [];
    for (const part of started.parts) {
      const bytes = await forPart(part, () => draw(part, part.from, (warning) => warn!(inPart(part, warning))));
      parts.push({ bytes, bookmark: part.bookmark });
    }
    return finish(parts, started, warn!);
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
