import type { TemplateSource, TemplateVersion } from "../../catalog/templates/template-version.js";
import { compile } from "../../engine/compile.js";
import type { CompileOptions } from "../../engine/template.js";
import { withBase } from "../../engine/with-base.js";
import type { Limits } from "../../errors/limits.js";
import type { IncludedTemplate } from "../../formats/contract/source.js";
import { asIncluded } from "../compile-source.js";

/** A stored version, a draft that stands in for one, or null when there is no such template. */
export type Includable = TemplateSource | Omit<IncludedTemplate, "include"> | null;

export interface InspectInput {
  bytes: Uint8Array;
  options: Omit<CompileOptions, "include" | "limits">;
  includable: ReadonlyMap<string, Includable>;
}

export interface Inspection extends Pick<
  TemplateVersion,
  "fields" | "settings" | "warnings" | "sampleData" | "defaultFormat" | "asFreeMarker"
> {
  includes: readonly string[];
  /** The file to store, when the upload went into a base. */
  merged?: Uint8Array;
}

/** A worker has no catalog, so it answers with the names that it needs and is then asked again. */
export async function inspectUpload(
  { bytes, options, includable }: InspectInput,
  limits: Limits,
): Promise<Inspection | { needs: string[] }> {
  const needs = new Set<string>();
  function include(name: string): IncludedTemplate | undefined {
    const found = includable.get(name);
    if (found === undefined) needs.add(name);
    return found && "version" in found ? asIncluded(found) : (found ?? undefined);
  }

  const merged = options.base && (await withBase(bytes, options.base, limits));
  const compiling = compile(merged ?? bytes, { ...options, base: undefined, include, limits });
  await Promise.allSettled([compiling]);
  if (needs.size > 0) return { needs: [...needs] };
  const template = await compiling;
  const { fields, settings, warnings, includes, defaultFormat } = template;
  return {
    fields,
    settings,
    warnings,
    includes,
    defaultFormat,
    asFreeMarker: template.asFreeMarker || undefined,
    merged,
    sampleData: await template.sampleData(),
  };
}
