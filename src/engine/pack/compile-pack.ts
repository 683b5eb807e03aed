import type { Problem } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import { buildSchema } from "../../fields/build-schema.js";
import { caseClashes } from "../../fields/case-clashes.js";
import type { Field, FieldKind, FieldSettings } from "../../fields/field.js";
import { refusal } from "../../formats/contract/refusal.js";
import type { IncludedTemplate, SourceContext } from "../../formats/contract/source.js";
import { compileText, type TextTemplate } from "../../language/text-template.js";
import type { CompileOptions, Template } from "../template.js";
import { packFields, type FieldUser } from "./pack-fields.js";
import { Pack } from "./pack.js";
import { forPart, type PackPart } from "./part.js";
import { isPack, readPack, type PackEntry } from "./read-pack.js";

export interface PackContext {
  options: CompileOptions;
  context: SourceContext;
  /** Grows as `context` finds templates. */
  includes: ReadonlySet<string>;
  compile(bytes: Uint8Array, options: CompileOptions): Promise<Template>;
}

/** Printed inside a condition, so that the language tells under which values a part is made. */
const PROBE = "docgatePartIsMade";

export async function compilePack(file: Buffer, pack: PackContext): Promise<Pack> {
  const { options, context } = pack;
  const { limits, faults } = context;
  const compiled: Omit<PackPart, "condition" | "fileName">[] = [];
  const entries = readPack(file);
  for (const entry of entries) compiled.push((await compilePart(entry, pack))!);
  if (faults.length > 0) throw refusal(faults);

  const ofParts = compiled.flatMap(({ template }) => template.fields);
  const kinds = new Map<string, FieldKind>();
  for (const { path, kind } of [...context.settings, ...ofParts]) if (kind) kinds.set(path, kind);
  const users: FieldUser[] = [];

  /** A field that a part has too keeps that part's label, rules and default. */
  function asInParts(field: Field): Field {
    const known = ofParts.find(({ path }) => path === field.path);
    if (!known) return field;
    const { locations, usedWhen, demandedWhen } = field;
    return { ...known, locations, usedWhen, demandedWhen, required: field.required && known.default === undefined };
  }

  /** Compiles a condition or a file name. Its fields join the pack's. */
  function ownText(source: string, name: string, usedWhen?: Field["usedWhen"]): TextTemplate {
    const text = compileText(source, { kinds, limits, location: name });
    const { fields } = buildSchema(text.fields, { inherited: context.settings, limits, faults });
    const own = fields.filter(({ path }) => path !== PROBE).map(asInParts);
    for (const { path, kind } of own) kinds.set(path, kind);
    users.push({ name, fields: own, usedWhen });
    return text;
  }

  const parts = entries.map((entry, index): PackPart => {
    const { location } = entry;
    const condition = entry.if ? ownText(`<#if (${entry.if})>1\${${PROBE}!}</#if>`, `${location}, if`) : undefined;
    const usedWhen = condition && (condition.fields.find(({ path }) => path === PROBE)?.usedWhen ?? []);
    users.push({ name: location, fields: compiled[index]!.template.fields, usedWhen });
    const fileName = entry.fileName ? ownText(entry.fileName, `${location}, fileName`, usedWhen) : undefined;
    return { ...compiled[index]!, condition, fileName };
  });

  const united = packFields(users, options.previousFields ?? []);
  const settings = settingsInForce(united, options, limits);
  const required = new Set(settings.filter((setting) => setting.required).map(({ path }) => path));
  const fields = united.map((field) => (required.has(field.path) ? { ...field, required: true } : field));
  const warnings = caseClashes(fields);
  return new Pack({ parts, fields, settings, warnings, includes: [...pack.includes], locale: options.locale, limits });
}

/** Records a fault and returns undefined if the part cannot be had. */
async function compilePart(
  { template: name, location }: PackEntry,
  { options, context, compile }: PackContext,
): Promise<Omit<PackPart, "condition" | "fileName"> | undefined> {
  const found = (await context.include(name, location))?.template;
  if (!found) return undefined;
  if (isPack(Buffer.from(found.bytes))) {
    context.faults.push({
      code: "INVALID_PACK",
      message: "A pack cannot be a part. List its parts instead.",
      location,
    });
    return undefined;
  }
  if (found.eInvoice) {
    const message =
      "An e-invoice cannot be a part, since it must be a PDF of its own. Generate it apart from the pack.";
    context.faults.push({ code: "INVALID_PACK", message, location });
    return undefined;
  }
  const { bytes, fields, include = options.include, title, pdfEngine, keepsFormerEngine } = found;
  const own = {
    locale: found.locale ?? options.locale,
    asFreeMarker: found.asFreeMarker,
    storedFields: found.storedFields,
  };
  const { limits, fontDirs } = options;
  const inheritedFields = overlaid(fields, context.settings);
  const template = await forPart({ location }, () =>
    compile(bytes, { ...own, name, inheritedFields, include, limits, fontDirs }),
  );
  return { name, title, locale: own.locale, location, template, pdfEngine, keepsFormerEngine };
}

/** The pack's settings win over a part's own, member by member. */
function overlaid(own: IncludedTemplate["fields"] = [], pack: readonly FieldSettings[]): FieldSettings[] {
  const byPath = new Map(own.map((setting) => [setting.path, setting]));
  for (const setting of pack) {
    const given = Object.entries(setting).filter(([, value]) => value !== null && value !== undefined);
    byPath.set(setting.path, { ...byPath.get(setting.path), ...Object.fromEntries(given), path: setting.path });
  }
  return [...byPath.values()];
}

/** The parts have taken each setting that fits them. One that none could take is a fault here. */
function settingsInForce(fields: readonly Field[], options: CompileOptions, limits: Limits): FieldSettings[] {
  const faults: Problem[] = [];
  const used = fields.map((field) => ({
    ...field,
    options: field.options.map(({ label }) => label),
    alternatives: [],
  }));
  const { settings } = buildSchema(used, {
    settings: options.fields,
    inherited: options.inheritedFields,
    limits,
    faults,
  });
  if (faults.length > 0) throw refusal(faults);
  return settings;
}
