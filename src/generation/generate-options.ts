import type { TemplateVersion } from "../catalog/templates/template-version.js";
import { outputFor, type DocumentFormat } from "../engine/formats.js";
import type { RenderOptions } from "../engine/template.js";
import { checkLocale, checkTimeZone } from "../fields/render-options.js";

export interface GenerateOptions {
  version?: number;
  locale?: string;
  timeZone?: string;
  format?: DocumentFormat;
  fileName?: string;
  ignoreUnknown?: boolean;
}

/** What the engine is asked for. */
export function renderOptions(version: TemplateVersion, options: GenerateOptions): RenderOptions {
  const { locale, timeZone, format, ignoreUnknown } = options;
  return {
    locale: locale === undefined ? undefined : checkLocale(locale),
    timeZone: timeZone === undefined ? undefined : checkTimeZone(timeZone),
    format: outputFor(format, version.defaultFormat),
    ignoreUnknown,
    sharedFields: version.sharedFields,
  };
}
