import type { TemplateVersion } from "../../catalog/templates/template-version.js";
import type { DocumentFormat } from "../../engine/formats.js";
import { DocgateError, type ErrorCode, type Problem } from "../../errors/docgate-error.js";
import { chooseVariant } from "../../fields/choose-variant.js";
import type { Field, Json } from "../../fields/field.js";
import type { GenerateOptions } from "../generate-options.js";
import type { Includable } from "../workers/inspect-upload.js";
import { draftVersion, localeOf, type DraftParts, type Upload } from "./draft-version.js";
import { previewDraft, type DraftDocument } from "./preview-draft.js";
import { tryDataSets, type DataSetVerdict } from "./try-data-sets.js";

/** What uploading would do. */
export interface UploadCheck {
  faults: readonly Problem[];
  warnings: readonly Problem[];
  breakingChanges: readonly Problem[];
  fields: readonly Field[];
  unchanged: boolean;
  defaultFormat?: DocumentFormat;
  sampleData?: Json;
  /** Makes a document as the upload would. */
  fill?: (data: unknown, options: GenerateOptions) => Promise<DraftDocument>;
  tryDataSets?: () => Promise<DataSetVerdict[]>;
}

const ATTEMPTS = 10;
const FAULTS_OF_THE_UPLOAD: ErrorCode[] = ["INVALID_TEMPLATE", "INVALID_DATA", "UNSUPPORTED_FORMAT", "LIMIT_EXCEEDED"];

function breakingChange(breaks: Problem[]): DocgateError {
  const { message } = DocgateError.fromProblems("BREAKING_CHANGE", breaks);
  const advice = "This version would break existing callers. Set allowBreaking to store it all the same.";
  return new DocgateError("BREAKING_CHANGE", `${advice}\n${message}`, breaks);
}

function standIns(drafts: readonly Upload[], locale?: string): Map<string, Includable> {
  const variants = drafts.map((draft) => ({ ...draft, locale: localeOf(draft) }));
  return new Map(
    drafts.map(({ name }) => {
      const namesakes = variants.filter((variant) => variant.name === name);
      const { file, fields, eInvoice } = chooseVariant(namesakes, locale);
      return [name, { bytes: file, fields, eInvoice }];
    }),
  );
}

/** Adds versions to the catalog. */
export class Publisher {
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(private readonly parts: DraftParts) {}

  upload(upload: Upload): Promise<TemplateVersion> {
    return this.enqueue(upload.name, () => this.publish(upload));
  }

  /** Publishes a stored version again, with what it included then, and with any changes. */
  async republish(
    version: TemplateVersion,
    changes: Omit<Upload, "name" | "locale" | "file" | "base">,
  ): Promise<TemplateVersion> {
    const { name, locale, title = "", description = "", settings, asFreeMarker = false, eInvoice = false } = version;
    const { bytes, includes } = await this.parts.templates.source(version);
    const pinned = new Map(includes.map((source) => [source.version.name, source]));
    const engine = { pdfEngine: version.pinnedEngine ?? null, keepsFormerEngine: !version.pdfLimits };
    const upload = {
      name,
      file: bytes,
      locale,
      title,
      description,
      fields: settings,
      asFreeMarker,
      eInvoice,
      ...engine,
      ...changes,
    };
    return this.enqueue(name, () => this.publish(upload, pinned));
  }

  /** Stores nothing. `drafts` stand in for the templates of the same name that the upload includes. */
  async check(upload: Upload, drafts: readonly Upload[] = []): Promise<UploadCheck> {
    try {
      const draft = await draftVersion(this.parts, upload, standIns(drafts, localeOf(upload)));
      const { warnings, fields, defaultFormat, sampleData } = draft.version;
      return {
        ...{ faults: [], warnings, fields, defaultFormat, sampleData },
        breakingChanges: draft.breaks,
        unchanged: draft.same !== undefined,
        fill: (data, options) => previewDraft(this.parts, draft, data, options),
        tryDataSets: () => tryDataSets(this.parts, draft),
      };
    } catch (error) {
      if (!(error instanceof DocgateError && FAULTS_OF_THE_UPLOAD.includes(error.code))) throw error;
      const faults = error.problems.length > 0 ? error.problems : [{ code: error.code, message: error.message }];
      return { faults, warnings: [], breakingChanges: [], fields: [], unchanged: false };
    }
  }

  private async publish(upload: Upload, pinned?: ReadonlyMap<string, Includable>): Promise<TemplateVersion> {
    // Another process may add a version meanwhile. Names, settings and breaks are then worked out against that one.
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const { version, file, follows, same, breaks } = await draftVersion(this.parts, upload, pinned);
      if (same) return same;
      if (breaks.length > 0 && !upload.allowBreaking) throw breakingChange(breaks);
      if (await this.parts.templates.add(version, file, follows, upload.basedOn)) return version;
    }
    throw new DocgateError("BUSY", `Others keep changing the template "${upload.name}". Try again shortly.`);
  }

  private enqueue<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    const queued = (this.queues.get(name) ?? Promise.resolve()).then(work, work);
    this.queues.set(name, queued);
    return queued.finally(() => {
      if (this.queues.get(name) === queued) this.queues.delete(name);
    });
  }
}
