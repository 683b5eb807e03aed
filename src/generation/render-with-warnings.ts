import type { RenderOptions, Template } from "../engine/template.js";
import type { Problem } from "../errors/docgate-error.js";
import type { StartedPdf } from "./pdf/make-pdf.js";

export interface Rendered {
  bytes: Buffer;
  fileName: string;
  warnings: Problem[];
  /** For a PDF, whose `bytes` are these too. */
  pdf?: StartedPdf;
}

export async function renderWithWarnings(
  template: Template,
  data: unknown,
  options: RenderOptions,
): Promise<Omit<Rendered, "fileName">> {
  const warnings: Problem[] = [];
  const bytes = await template.render(data, { ...options, onWarning: (warning) => warnings.push(warning) });
  return { bytes, warnings };
}
