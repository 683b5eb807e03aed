import type { RenderOptions, Template } from "../engine/template.js";
import type { Problem } from "../errors/docgate-error.js";
import type { Limits } from "../errors/limits.js";
import { fillPdf } from "./pdf/fill-pdf.js";
import type { PdfRequest, StartedPdf } from "./pdf/make-pdf.js";

export interface Rendered {
  bytes: Buffer;
  fileName: string;
  warnings: Problem[];
  /** For a PDF, whose `bytes` are these too. */
  pdf?: StartedPdf;
}

/** With `asPdf`, the document goes on to become a PDF. */
export async function renderWithWarnings(
  template: Template,
  data: unknown,
  given: RenderOptions,
  asPdf?: PdfRequest & { limits: Limits },
): Promise<Omit<Rendered, "fileName">> {
  const warnings: Problem[] = [];
  const options = { ...given, onWarning: (warning: Problem) => warnings.push(warning) };
  const pdf = asPdf && (await fillPdf(template, data, options, asPdf, asPdf.limits));
  return { bytes: pdf?.bytes ?? (await template.render(data, options)), warnings, pdf };
}
