import type { TemplateVersion as VersionRow } from "../generated/sqlite/client.js";
import type { OutputFormat } from "../../engine/formats.js";
import type { Problem } from "../../errors/docgate-error.js";
import type { Field, FieldSettings, Json } from "../../fields/field.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import type { TypeNames } from "./derived-names.js";

/** Names one version of a template. */
export interface Pin {
  /** Never used again, unlike a name and a number after a deletion. */
  id: string;
  name: string;
  version: number;
}

/** An upload and all that was learnt from it. It never changes. */
export interface TemplateVersion extends Pin {
  locale?: string;
  title?: string;
  description?: string;
  /** Such as a commit. */
  label?: string;
  createdAt: Date;
  defaultFormat: OutputFormat;
  asFreeMarker?: boolean;
  eInvoice?: boolean;
  pinnedEngine?: PdfEngine;
  /** What the built-in PDF engine cannot draw. Undefined when the file was uploaded before there was that engine. */
  pdfLimits?: readonly Problem[];
  fileSha256: string;
  fileSize: number;
  fields: readonly Field[];
  /** The fields of all locales as of this version, when there are several. */
  sharedFields?: readonly Field[];
  typeNames: TypeNames;
  settings: readonly FieldSettings[];
  warnings: readonly Problem[];
  sampleData: Json;
  /** What it includes directly, by name. */
  includes: readonly Pin[];
}

/** All that is needed to compile a version again. */
export interface TemplateSource {
  version: TemplateVersion;
  bytes: Uint8Array;
  includes: readonly TemplateSource[];
}

/** The fields that its derived types are made of. */
export function derivedFields(version: Pick<TemplateVersion, "fields" | "sharedFields">): readonly Field[] {
  return version.sharedFields ?? version.fields;
}

export const WITH_PINS = {
  includes: { select: { included: { select: { id: true, name: true, version: true } } } },
} as const;

export function toVersion(row: VersionRow & { includes: { included: Pin }[] }): TemplateVersion {
  return {
    id: row.id,
    name: row.name,
    version: row.version,
    locale: row.locale ?? undefined,
    title: row.title ?? undefined,
    description: row.description ?? undefined,
    label: row.label ?? undefined,
    createdAt: row.createdAt,
    defaultFormat: row.defaultFormat as OutputFormat,
    asFreeMarker: row.asFreeMarker || undefined,
    eInvoice: row.eInvoice || undefined,
    pinnedEngine: (row.pinnedEngine as PdfEngine | null) ?? undefined,
    pdfLimits: row.pdfLimits === null ? undefined : JSON.parse(row.pdfLimits),
    fileSha256: row.fileSha256,
    fileSize: row.fileSize,
    fields: JSON.parse(row.fields),
    sharedFields: row.sharedFields === null ? undefined : JSON.parse(row.sharedFields),
    typeNames: new Map(JSON.parse(row.typeNames)),
    settings: JSON.parse(row.settings),
    warnings: JSON.parse(row.warnings),
    sampleData: JSON.parse(row.sampleData),
    includes: row.includes.map(({ included }) => included).sort(byName),
  };
}

export function toRow(version: TemplateVersion, revision: number): VersionRow {
  return {
    id: version.id,
    name: version.name,
    version: version.version,
    revision,
    locale: version.locale ?? null,
    title: version.title ?? null,
    description: version.description ?? null,
    label: version.label ?? null,
    createdAt: version.createdAt,
    defaultFormat: version.defaultFormat,
    asFreeMarker: version.asFreeMarker ?? false,
    eInvoice: version.eInvoice ?? false,
    pinnedEngine: version.pinnedEngine ?? null,
    pdfLimits: version.pdfLimits ? JSON.stringify(version.pdfLimits) : null,
    fileSha256: version.fileSha256,
    fileSize: version.fileSize,
    fields: JSON.stringify(version.fields),
    sharedFields: version.sharedFields ? JSON.stringify(version.sharedFields) : null,
    typeNames: JSON.stringify([...version.typeNames]),
    settings: JSON.stringify(version.settings),
    warnings: JSON.stringify(version.warnings),
    sampleData: JSON.stringify(version.sampleData),
  };
}

/** By code unit, since the databases' collations differ. */
export function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}
