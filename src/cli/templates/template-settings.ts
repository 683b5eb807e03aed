import { didYouMean } from "../../errors/did-you-mean.js";
import type { FieldSettings } from "../../fields/field.js";
import { checkLocale } from "../../fields/render-options.js";
import { pdfEngineNamed, type PdfEngine } from "../../formats/contract/format.js";
import { CliError } from "../cli-error.js";
import { concerning } from "../describe-failure.js";
import { readJson } from "../read-json.js";

export interface TemplateSettings {
  title?: string;
  description?: string;
  locale?: string;
  fields?: FieldSettings[];
  asFreeMarker?: boolean;
  eInvoice?: boolean;
  pdfEngine?: PdfEngine;
  /** The path of a .docx, from the settings file. */
  base?: string;
}

const isText = (value: unknown): boolean => typeof value === "string";

const YES_OR_NO = { expected: "true or false", accepts: (value: unknown) => typeof value === "boolean" };

const MEMBERS = new Map([
  ["title", { expected: "text", accepts: isText }],
  ["description", { expected: "text", accepts: isText }],
  ["locale", { expected: "text", accepts: isText }],
  ["asFreeMarker", YES_OR_NO],
  ["eInvoice", YES_OR_NO],
  [
    "pdfEngine",
    { expected: "BUILT_IN or LIBREOFFICE", accepts: (value: unknown) => pdfEngineNamed(String(value)) !== undefined },
  ],
  ["base", { expected: "the path of a .docx", accepts: isText }],
  [
    "fields",
    {
      expected: 'a list of objects that each have a "path"',
      accepts: (value: unknown) => Array.isArray(value) && value.every((setting) => isText(setting?.path)),
    },
  ],
]);

/** The file holds `TemplateSettings`, or only the list of fields. The engine checks each of those. */
export function readTemplateSettings(path: string): Promise<TemplateSettings> {
  const refusal = (fault: string): CliError => new CliError(`${path}: ${fault}`);
  return concerning(path, async () => {
    const json = await readJson(path);
    if (typeof json !== "object" || json === null) throw refusal('expected an object such as {"fields": […]}.');
    const entries = Object.entries(Array.isArray(json) ? { fields: json } : json).filter(([, value]) => value !== null);
    for (const [name, value] of entries) {
      const member = MEMBERS.get(name);
      if (!member) throw refusal(`there is no setting "${name}".${didYouMean(name, MEMBERS.keys())}`);
      if (!member.accepts(value)) throw refusal(`"${name}" must be ${member.expected}.`);
    }
    const settings: TemplateSettings = Object.fromEntries(entries);
    const pdfEngine = settings.pdfEngine && pdfEngineNamed(settings.pdfEngine);
    return { ...settings, pdfEngine, locale: settings.locale && checkLocale(settings.locale) };
  });
}
