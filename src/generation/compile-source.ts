import { LRUCache } from "lru-cache";
import type { TemplateSource } from "../catalog/templates/template-version.js";
import { compile } from "../engine/compile.js";
import type { Template } from "../engine/template.js";
import type { IncludedTemplate, IncludeResolver } from "../formats/contract/source.js";
import type { WorkerData } from "./workers/messages.js";

function pinnedIn({ includes }: TemplateSource): IncludeResolver {
  return (name) => {
    const included = includes.find(({ version }) => version.name === name);
    return included && asIncluded(included);
  };
}

export function asIncluded(source: TemplateSource): IncludedTemplate {
  const { settings, title, locale, asFreeMarker, eInvoice, fields, pinnedEngine, pdfLimits } = source.version;
  const asPart = {
    title,
    locale,
    asFreeMarker,
    eInvoice,
    storedFields: fields,
    pdfEngine: pinnedEngine,
    keepsFormerEngine: !pdfLimits,
  };
  return { bytes: source.bytes, fields: settings, include: pinnedIn(source), ...asPart };
}

/** Compiles a stored version as it was compiled at upload. */
export function compileSource(source: TemplateSource, { limits, fontDirs }: WorkerData): Promise<Template> {
  const { name, locale, settings, fields, asFreeMarker, eInvoice } = source.version;
  const include = pinnedIn(source);
  return compile(source.bytes, {
    name,
    locale,
    fields: settings,
    previousFields: fields,
    storedFields: fields,
    asFreeMarker,
    eInvoice,
    include,
    limits,
    fontDirs,
  });
}

/** Compiled templates by version id. One that is heavier than the whole cache is kept alone. */
export function createTemplateCache(bytes: number): LRUCache<string, Template> {
  return new LRUCache({
    maxSize: bytes,
    sizeCalculation: (template) => Math.min(Math.ceil(template.weight) || 1, bytes),
  });
}
