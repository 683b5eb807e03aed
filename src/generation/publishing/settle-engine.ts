import type { TemplateVersion } from "../../catalog/templates/template-version.js";
import { DocgateError } from "../../errors/docgate-error.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import type { Inspection } from "../workers/inspect-upload.js";

export interface EngineWishes {
  /** Pins one. Null lifts the pin. Default: as the version before. */
  pdfEngine?: PdfEngine | null;
  /** True for the file of a version that an earlier release stored, whose pages must not move. */
  keepsFormerEngine?: boolean;
}

/** Returns the members of a new version that follow from the choice of its PDF engine. */
export function settleEngine(
  { pdf, warnings }: Pick<Inspection, "pdf" | "warnings">,
  { pdfEngine, keepsFormerEngine }: EngineWishes,
  ancestor?: TemplateVersion,
): Pick<TemplateVersion, "pinnedEngine" | "pdfLimits" | "warnings"> {
  const pinnedEngine = pdfEngine === undefined ? ancestor?.pinnedEngine : (pdfEngine ?? undefined);
  if (pinnedEngine === "BUILT_IN" && pdf.limits.length > 0) {
    const advice = "The template is pinned to the built-in PDF engine. Change the file, or its pdfEngine.";
    const faults = pdf.limits.map((limit) => ({ ...limit, message: `${limit.message} ${advice}` }));
    throw DocgateError.fromProblems("INVALID_TEMPLATE", faults);
  }
  if (keepsFormerEngine && pinnedEngine !== "BUILT_IN") return { pinnedEngine, warnings };
  const isDrawn = pdf.limits.length === 0 && pinnedEngine !== "LIBREOFFICE";
  return { pinnedEngine, pdfLimits: pdf.limits, warnings: isDrawn ? [...warnings, ...pdf.warnings] : warnings };
}
