import { once } from "node:events";
import type { MessagePort } from "node:worker_threads";
import type { TemplateSource, TemplateVersion } from "../../catalog/templates/template-version.js";
import { compile } from "../../engine/compile.js";
import type { CompileOptions, PdfCheck } from "../../engine/template.js";
import { withBase } from "../../engine/with-base.js";
import type { IncludedTemplate } from "../../formats/contract/source.js";
import { asIncluded } from "../compile-source.js";
import type { WorkerData } from "./messages.js";

/** A stored version, a draft that stands in for one, or null when there is no such template. */
export type Includable = TemplateSource | Omit<IncludedTemplate, "include"> | null;

export interface InspectInput {
  bytes: Uint8Array;
  options: Omit<CompileOptions, "include" | "limits">;
  /** A worker has no catalog. It posts here each name that it meets in an include, and gets an `Includable` back. */
  catalog: MessagePort;
}

export interface Inspection extends Pick<
  TemplateVersion,
  "fields" | "settings" | "warnings" | "sampleData" | "defaultFormat" | "asFreeMarker" | "eInvoice"
> {
  includes: readonly string[];
  pdf: PdfCheck;
  /** The file to store, when the upload went into a base. */
  merged?: Uint8Array;
}

export async function inspectUpload(
  { bytes, options, catalog }: InspectInput,
  { limits, fontDirs }: WorkerData,
): Promise<Inspection> {
  async function include(name: string): Promise<IncludedTemplate | undefined> {
    catalog.postMessage(name);
    const [found] = (await once(catalog, "message")) as [Includable];
    return found && "version" in found ? asIncluded(found) : (found ?? undefined);
  }

  const merged = options.base && (await withBase(bytes, options.base, limits));
  const template = await compile(merged ?? bytes, { ...options, base: undefined, include, limits, fontDirs });
  const { fields, settings, warnings, includes, defaultFormat } = template;
  return {
    fields,
    settings,
    warnings,
    includes,
    defaultFormat,
    asFreeMarker: template.asFreeMarker || undefined,
    eInvoice: template.eInvoice || undefined,
    merged,
    pdf: await template.checkPdf(),
    sampleData: await template.sampleData(),
  };
}
