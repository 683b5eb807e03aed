import type { TemplateVersion } from "../catalog/templates/template-version.js";
import { outputFor, type DocumentFormat } from "../engine/formats.js";
import type { RenderOptions } from "../engine/template.js";
import { checkLocale, checkTimeZone } from "../fields/render-options.js";
import { checkPicturePpi } from "../pictures/scale-picture.js";
import type { TableChoices } from "../records/record-file.js";
import { parseNow } from "./parse-now.js";
import type { PdfPlan } from "./pdf/choose-engine.js";
import type { PdfExport } from "./pdf/pdf-export.js";

export interface DocumentInput {
  data: unknown;
  options: RenderOptions;
  fileName: string;
  templateLocale?: string;
  /** Given when a PDF is wanted. */
  pdf?: PdfPlan;
  passwordField?: string;
}

type EngineOption = "locale" | "dataLocale" | "timeZone" | "ignoreUnknown" | "strict" | "updateFields" | "picturePpi";

export interface GenerateOptions extends Pick<RenderOptions, EngineOption> {
  version?: number;
  label?: string;
  format?: DocumentFormat;
  fileName?: string;
  pdf?: PdfExport;
  /** ISO 8601. */
  now?: string;
  reference?: string;
  keepData?: boolean;
  keepSeconds?: number;
  /** For a batch from a spreadsheet. */
  table?: TableChoices;
}

/** What the engine is asked for. */
export function renderOptions(version: TemplateVersion, options: GenerateOptions): RenderOptions {
  const { locale, dataLocale, timeZone, format, ignoreUnknown, strict, updateFields, picturePpi } = options;
  return {
    locale: locale === undefined ? undefined : checkLocale(locale),
    dataLocale: dataLocale === undefined ? undefined : checkLocale(dataLocale),
    timeZone: timeZone === undefined ? undefined : checkTimeZone(timeZone),
    format: outputFor(format, version.defaultFormat),
    ignoreUnknown,
    strict,
    updateFields,
    pageNumbers: format !== "PDF",
    picturePpi: picturePpi === undefined ? undefined : checkPicturePpi(picturePpi),
    sharedFields: version.sharedFields,
    now: options.now === undefined ? undefined : parseNow(options.now, timeZone),
  };
}

export function documentInput(version: TemplateVersion, data: unknown, wanted: GenerateOptions): DocumentInput {
  return {
    data,
    options: renderOptions(version, wanted),
    fileName: wanted.fileName || version.name,
    templateLocale: version.locale,
    passwordField: wanted.pdf?.passwordField ?? undefined,
  };
}
