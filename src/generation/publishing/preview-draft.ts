import { FILE_TYPES } from "../../engine/formats.js";
import type { Problem } from "../../errors/docgate-error.js";
import { safeFileName } from "../../text/file-name.js";
import { documentInput, type GenerateOptions } from "../generate-options.js";
import { planPdf } from "../pdf/choose-engine.js";
import { finishPdf } from "../pdf/make-pdf.js";
import type { Draft, DraftParts } from "./draft-version.js";
import { runOnSource, sourceOf } from "./run-on-source.js";

export interface DraftDocument {
  base64: string;
  fileName: string;
  contentType: string;
  warnings: readonly Problem[];
}

/** Fills a version that is not stored, and stores nothing. */
export async function previewDraft(
  parts: DraftParts,
  draft: Draft,
  data: unknown,
  wanted: GenerateOptions,
): Promise<DraftDocument> {
  const { version } = draft;
  const { format = version.defaultFormat } = wanted;
  const input = documentInput(version, data, wanted);
  // Only an admin has drafts.
  parts.finisher.check(wanted.pdf, format, { maySign: true });
  if (format === "PDF") input.pdf = planPdf(version, wanted, parts.pdf);
  const { bytes, fileName, warnings, pdf } = await runOnSource(parts, sourceOf(draft), "render", input);
  const file = pdf
    ? await finishPdf(
        parts.pdf,
        pdf,
        version.defaultFormat,
        input.pdf,
        (warning) => warnings.push(warning),
        parts.finisher.stepFor(wanted.pdf),
      )
    : bytes;
  const { extension, contentType } = FILE_TYPES[format];
  return { base64: file.toString("base64"), fileName: safeFileName(fileName, extension), contentType, warnings };
}
