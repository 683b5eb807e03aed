import { checkReference } from "../catalog/reference.js";
import type { TemplateVersion } from "../catalog/templates/template-version.js";
import { badArgument } from "../errors/docgate-error.js";
import type { PdfEngine } from "../formats/contract/format.js";
import type { GenerateOptions } from "./generate-options.js";
import { withoutPassword } from "./pdf/password-field.js";

export interface KeepingLimits {
  documentTtlMs: number;
  /** The most that `keepSeconds` may ask. Default: `documentTtlMs`. */
  longestKeepMs?: number;
}

/** What makes a document again. */
export interface KeptRequest {
  data: unknown;
  options: GenerateOptions;
}

/** Refuses a `reference` or a `keepSeconds` that this server cannot keep to. */
export function checkKeeping(
  { reference, keepSeconds }: GenerateOptions,
  { documentTtlMs, longestKeepMs = documentTtlMs }: KeepingLimits,
): void {
  if (reference !== undefined) checkReference(reference, "options.reference");
  if (keepSeconds === undefined || (keepSeconds >= 1 && keepSeconds * 1000 <= longestKeepMs)) return;
  const message = `It must be from 1 to MAX_KEEP_SECONDS, which is ${longestKeepMs / 1000}.`;
  throw badArgument("options.keepSeconds", message);
}

export function expiryOf({ keepSeconds }: Pick<GenerateOptions, "keepSeconds">, defaultMs: number): Date {
  return new Date(Date.now() + (keepSeconds === undefined ? defaultMs : keepSeconds * 1000));
}

/**
 * Names what the server chose, since it may choose otherwise later. Making the document again keeps no second copy.
 * No password is kept.
 */
export function keptRequest(
  data: unknown,
  wanted: GenerateOptions,
  { version, now, engine }: { version: Pick<TemplateVersion, "version" | "fields">; now: Date; engine?: PdfEngine },
): KeptRequest {
  const pdf = engine && { ...wanted.pdf, engine, password: undefined };
  const options = {
    ...wanted,
    version: version.version,
    now: now.toISOString(),
    pdf,
    keepData: undefined,
    keepSeconds: undefined,
  };
  const path = pdf?.passwordField;
  return { data: path ? withoutPassword(data, path, version.fields) : data, options };
}
