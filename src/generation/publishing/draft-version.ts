import { isDeepStrictEqual } from "node:util";
import { MessageChannel } from "node:worker_threads";
import { createId, fileSha256 } from "../../catalog/ids.js";
import type { DataSetStore } from "../../catalog/templates/data-set-store.js";
import { checkTemplateName, nameTaken, nameTypes, stemOf } from "../../catalog/templates/derived-names.js";
import { refuseStale } from "../../catalog/templates/refuse-stale.js";
import { newestVariant } from "../../catalog/templates/template-head.js";
import type { TemplateStore } from "../../catalog/templates/template-store.js";
import { byName, derivedFields, type TemplateVersion } from "../../catalog/templates/template-version.js";
import { takesBase } from "../../engine/with-base.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import { chooseVariant } from "../../fields/choose-variant.js";
import type { FieldSettings } from "../../fields/field.js";
import { assignGraphqlNames } from "../../fields/graphql-names.js";
import { checkLocale } from "../../fields/render-options.js";
import { unionFields } from "../../fields/union-fields.js";
import { isZip } from "../../package/zip/read-zip.js";
import type { Finisher } from "../pdf/finisher.js";
import type { PdfConverter } from "../pdf/pdf-converter.js";
import type { Includable, InspectInput, Inspection } from "../workers/inspect-upload.js";
import type { WorkerPool } from "../workers/worker-pool.js";
import { effectOnCallers } from "./effect-on-callers.js";
import { settleEngine, type EngineWishes } from "./settle-engine.js";

export interface Upload extends EngineWishes {
  name: string;
  file: Uint8Array;
  /** Default: that of the version before. */
  title?: string;
  /** Default: that of the version before. */
  description?: string;
  /** Not inherited. */
  label?: string;
  locale?: string;
  /** Default: the settings of the version before, as far as they still fit. */
  fields?: readonly FieldSettings[];
  /** Without `fields`: what the inherited settings are laid over. */
  fallbackFields?: readonly FieldSettings[];
  allowBreaking?: boolean;
  /** The version that must still be current, or 0 for a new template. */
  basedOn?: number;
  /** Default: as the version before. */
  asFreeMarker?: boolean;
  eInvoice?: boolean;
  /** The .docx of a bare document.xml. Default: the version before, if that is a .docx. */
  base?: Uint8Array;
}

/** What an upload would become. */
export interface Draft {
  version: TemplateVersion;
  file: Uint8Array;
  /** What it includes, by name, and what the drafts among that include. */
  includable: ReadonlyMap<string, Includable>;
  /** The id of the template's newest version, which the draft builds on. */
  follows?: string;
  /** What callers of its locale get now. */
  before?: TemplateVersion;
  /** The current version, when the upload is the same again. */
  same?: TemplateVersion;
  breaks: Problem[];
}

export interface DraftParts {
  templates: TemplateStore;
  dataSets: DataSetStore;
  pool: WorkerPool;
  pdf: PdfConverter;
  finisher: Finisher;
}

const LONGEST = { title: 200, description: 2000, label: 200 };

export function localeOf({ locale }: Upload): string | undefined {
  return locale ? checkLocale(locale) : undefined;
}

function checkText(what: keyof typeof LONGEST, text: string): string | undefined {
  if (text.length > LONGEST[what]) {
    const message = `A template's ${what} may have at most ${LONGEST[what]} characters.`;
    throw DocgateError.fromProblems("INVALID_TEMPLATE", [{ code: `INVALID_${what.toUpperCase()}`, message }]);
  }
  // Neither NUL nor half a surrogate pair survives in a database's text.
  return text.replace(/[\0\p{Cs}]/gu, "") || undefined;
}

/** Compiles in a worker, and adds to `includable` the current version of whatever that asks for. */
async function inspect(
  { templates, pool }: DraftParts,
  input: Omit<InspectInput, "catalog">,
  includable: Map<string, Includable>,
): Promise<Inspection> {
  async function find(name: string): Promise<Includable> {
    if (!includable.has(name)) {
      const version = await templates.resolve(name, { locale: input.options.locale });
      includable.set(name, version ? await templates.source(version) : null);
    }
    return includable.get(name)!;
  }

  const { port1: worker, port2: catalog } = new MessageChannel();
  let failure: unknown;
  worker.on("message", async (name: string) => {
    try {
      worker.postMessage(await find(name));
    } catch (error) {
      failure = error;
      worker.postMessage(null);
    }
  });
  const inspecting = pool.reserve((run) => run("inspect", { ...input, catalog }));
  await Promise.allSettled([inspecting]);
  worker.close();
  // The worker was told that there is no such template, which is not what went wrong.
  if (failure) throw failure;
  return inspecting;
}

async function inheritedBase({ templates }: DraftParts, ancestor: TemplateVersion): Promise<Uint8Array | undefined> {
  const before = await templates.file(ancestor);
  return isZip(before) ? before : undefined;
}

function inheritedFields({ fallbackFields = [] }: Upload, ancestor?: TemplateVersion): FieldSettings[] {
  const byPath = new Map<string, FieldSettings>();
  for (const setting of [...fallbackFields, ...(ancestor?.settings ?? [])]) {
    byPath.set(setting.path, { ...byPath.get(setting.path), ...setting });
  }
  return [...byPath.values()];
}

function isSameUpload(a: TemplateVersion, b: TemplateVersion): boolean {
  const essence = (version: TemplateVersion): unknown => {
    const { fileSha256, title, description, settings, includes, asFreeMarker, eInvoice, pinnedEngine } = version;
    const byPath = new Map(settings.map((setting) => [setting.path, JSON.parse(JSON.stringify(setting))]));
    return [fileSha256, title, description, asFreeMarker, eInvoice, pinnedEngine, byPath, includes.map(({ id }) => id)];
  };
  // A new label needs a version to stand on, since a stored one never changes.
  return (b.label === undefined || b.label === a.label) && isDeepStrictEqual(essence(a), essence(b));
}

/** `given` are templates to include in place of the catalog's current ones. */
export async function draftVersion(
  parts: DraftParts,
  upload: Upload,
  given: ReadonlyMap<string, Includable> = new Map(),
): Promise<Draft> {
  const { name } = upload;
  checkTemplateName(name);
  const locale = localeOf(upload);

  await parts.templates.refresh();
  const head = await parts.templates.headByStem(stemOf(name));
  if (head && head.name !== name) throw nameTaken(name, head.name);
  // The write checks this again. Here it comes before faults that only follow from it.
  refuseStale({ ...upload, locale }, head?.variants ?? []);
  const variants = await parts.templates.versions(head?.variants.map(({ id }) => id) ?? []);
  const newest = head && variants.find(({ id }) => id === newestVariant(head).id);
  const ancestor = newest && chooseVariant(variants, locale);
  const replaced = variants.find((variant) => variant.locale === locale);
  const title = checkText("title", upload.title ?? ancestor?.title ?? "");
  const description = checkText("description", upload.description ?? ancestor?.description ?? "");
  const label = checkText("label", upload.label ?? "");

  const includable = new Map(given);
  const settings = upload.fields ? { fields: upload.fields } : { inheritedFields: inheritedFields(upload, ancestor) };
  const asFreeMarker = upload.asFreeMarker ?? ancestor?.asFreeMarker;
  const eInvoice = upload.eInvoice ?? ancestor?.eInvoice;
  const inheritsBase = !upload.base && ancestor?.defaultFormat === "DOCX" && takesBase(upload.file);
  const base = inheritsBase ? await inheritedBase(parts, ancestor) : upload.base;
  const previousFields = newest && derivedFields(newest);
  const options = { name, locale, asFreeMarker, eInvoice, base, previousFields, ...settings };
  const { includes, merged, pdf, ...inspection } = await inspect(parts, { bytes: upload.file, options }, includable);
  const file = merged ?? upload.file;

  const own = { locale, fields: inspection.fields };
  const all = replaced ? variants.map((variant) => (variant === replaced ? own : variant)) : [...variants, own];
  const sharedFields = all.length > 1 ? unionFields(all) : undefined;
  if (newest && sharedFields) {
    // A field of this locale may want a name that another locale's field has.
    assignGraphqlNames(sharedFields, derivedFields(newest));
    assignGraphqlNames(inspection.fields, sharedFields);
  }
  const pins = includes.flatMap((included) => {
    const source = includable.get(included);
    return source && "version" in source
      ? [{ id: source.version.id, name: included, version: source.version.version }]
      : [];
  });
  const version: TemplateVersion = {
    ...inspection,
    ...settleEngine({ pdf, warnings: inspection.warnings }, upload, ancestor),
    id: createId(),
    name,
    version: (newest?.version ?? 0) + 1,
    locale,
    title,
    description,
    label,
    createdAt: new Date(),
    fileSha256: await fileSha256(file),
    fileSize: file.length,
    sharedFields,
    typeNames: nameTypes(name, sharedFields ?? inspection.fields, newest?.typeNames),
    includes: pins.sort(byName),
  };
  const isSame = replaced && pins.length === includes.length && isSameUpload(replaced, version);
  const { breaks = [], warnings = [] } = ancestor ? effectOnCallers(version, newest, ancestor) : {};
  return {
    version: { ...version, warnings: [...version.warnings, ...warnings] },
    file,
    includable,
    follows: newest?.id,
    before: ancestor && { ...ancestor, sharedFields: newest.sharedFields },
    same: isSame ? replaced : undefined,
    breaks,
  };
}
