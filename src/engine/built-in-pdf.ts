import { once } from "../collections/once.js";
import { DocgateError, unsupportedFormat, type Problem } from "../errors/docgate-error.js";
import type { FlowReading, Format } from "../formats/contract/format.js";
import type { SourceContext } from "../formats/contract/source.js";
import type { DrawOptions, PdfCheck, PdfOptions } from "./template.js";

const loadStages = once(() => Promise.all([import("../pages/layout/lay-out.js"), import("../pages/pdf/write-pdf.js")]));

/** What rules the built-in engine out, whatever the file holds. Fails where LibreOffice could not do it either. */
export function generalLimits(
  format: Pick<Format, "pdf" | "readFlow" | "beforePdf">,
  wanted: Pick<PdfOptions, "archive" | "tagged"> = {},
): Problem[] {
  if (!format.pdf && wanted.tagged) throw unsupportedFormat("A PDF form or a pack cannot give a tagged PDF.");
  if (format.beforePdf === "PDF" && wanted.archive)
    throw unsupportedFormat("A template that is a PDF cannot give PDF/A.");
  const limit = (message: string): Problem[] => [{ code: "NOT_DRAWN", message }];
  if (format.pdf && !format.readFlow) return limit(`The built-in PDF engine does not draw ${format.beforePdf} files.`);
  return wanted.tagged ? limit("The built-in PDF engine does not make tagged PDF.") : [];
}

/** The failure of a PDF that only LibreOffice could make. */
export function cannotDraw(limits: readonly Problem[], advice = "Only LibreOffice can make this PDF."): DocgateError {
  const { message } = DocgateError.fromProblems("CONVERTER_UNAVAILABLE", limits);
  return new DocgateError("CONVERTER_UNAVAILABLE", `${advice}\n${message}`.trim(), limits);
}

/** Runs the stages of the built-in engine on the zipped packages of one format. */
export class BuiltInPdf {
  constructor(
    private readonly format: Format,
    private readonly context: Pick<SourceContext, "fonts" | "limits">,
  ) {}

  /** Tells each finding once, with its place in the first file that has it. */
  async check(files: readonly Buffer[]): Promise<PdfCheck> {
    const [limits, warnings]: [Problem[], Problem[]] = [[], []];
    for (const zipped of files) {
      try {
        const reading = await this.#read(zipped);
        limits.push(...reading.unknown);
        warnings.push(...reading.warnings.filter(({ code }) => code === "FONT_REPLACED"));
      } catch (error) {
        // The file still makes documents, so no failure of the engine refuses it.
        const message =
          error instanceof DocgateError ? error.message : "The built-in PDF engine cannot read this file.";
        limits.push({ code: "NOT_DRAWN", message });
      }
    }
    return { limits: limits.filter(isFirst), warnings: warnings.filter(isFirst) };
  }

  /** Draws the document whole, or fails with CONVERTER_UNAVAILABLE. */
  async draw(zipped: Buffer, { pdf: wanted, now, invoice, onWarning }: DrawOptions): Promise<Buffer> {
    const { limits } = this.context;
    const general = generalLimits(this.format, wanted);
    if (general.length > 0) throw cannotDraw(general);
    // A filled PDF form is drawn already.
    if (!this.format.readFlow) return zipped;
    const { flow, unknown, warnings, ...about } = await this.#read(zipped);
    if (unknown.length > 0) throw cannotDraw(unknown);

    const [{ layOut }, { writePdf }] = await loadStages();
    // The clock is never read, so that the same call gives the same bytes.
    const options = { ...about, date: now, archive: wanted?.archive ?? false, invoice, limits };
    const laidOut = layOut(flow);
    const pdf = await writePdf(laidOut.pages(), options);
    for (const warning of [...warnings, ...laidOut.warnings]) onWarning?.(warning);
    return pdf;
  }

  async #read(zipped: Buffer): Promise<FlowReading> {
    const { fonts, limits } = this.context;
    return this.format.readFlow!(zipped, { fonts: await fonts(), limits });
  }
}

function isFirst({ message }: Problem, index: number, all: Problem[]): boolean {
  return all.findIndex((other) => other.message === message) === index;
}
