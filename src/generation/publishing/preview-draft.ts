import type { TemplateSource } from "../../catalog/templates/template-version.js";
import { FILE_TYPES } from "../../engine/formats.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import { safeFileName } from "../file-name.js";
import { type GenerateOptions, renderOptions } from "../generate-options.js";
import { fromReply, packInput } from "../workers/messages.js";
import type { TaskResult } from "../workers/template-tasks.js";
import type { Draft, DraftParts } from "./draft-version.js";

export interface DraftDocument {
  base64: string;
  fileName: string;
  contentType: string;
  warnings: readonly Problem[];
}

async function sourceOf({ templates }: DraftParts, { version, file }: Draft): Promise<TemplateSource> {
  const included = await templates.versions(version.includes.map(({ id }) => id));
  return { version, bytes: file, includes: await Promise.all(included.map((one) => templates.source(one))) };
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
  if (format === "PDF") throw new DocgateError("UNSUPPORTED_FORMAT", "A PDF needs a stored template. Upload it first.");
  const options = renderOptions(version, wanted);
  const input = packInput({ data, options, fileName: wanted.fileName || version.name, templateLocale: version.locale });
  const call = { versionId: version.id, source: await sourceOf(parts, draft), task: "render" as const, input };
  const outcome = await parts.pool.reserve((run) => run("runTask", call));
  const { bytes, fileName, warnings } = fromReply(outcome!.reply) as TaskResult<"render">;
  const { extension, contentType } = FILE_TYPES[format];
  const base64 = Buffer.from(bytes).toString("base64");
  return { base64, fileName: safeFileName(fileName, extension), contentType, warnings };
}
