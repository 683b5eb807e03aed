import { BatchStore } from "../../catalog/batches/batch-store.js";
import type { StoredBatch } from "../../catalog/batches/stored-batch.js";
import { mayManage, type HistoryQuery, type Page } from "../../catalog/history.js";
import type { JobHandlers } from "../../catalog/jobs/job-queue.js";
import { maySign, type Principal } from "../../catalog/principal.js";
import { FILE_TYPES } from "../../engine/formats.js";
import { DocgateError } from "../../errors/docgate-error.js";
import { limitExceeded } from "../../errors/limits.js";
import { joinWarnings } from "../../errors/warnings.js";
import { needsFinishing } from "../../finishing/finishing.js";
import { DEFAULT_RECORD_LIMITS, type RecordLimits } from "../../records/record-limits.js";
import { safeFileName } from "../../text/file-name.js";
import { renderOptions, type GenerateOptions } from "../generate-options.js";
import type { Generation } from "../generation.js";
import { expiryOf } from "../keeping.js";
import { planPdf } from "../pdf/choose-engine.js";
import type { PdfConverter } from "../pdf/pdf-converter.js";
import { splitExtras } from "../pdf/pdf-export.js";
import { batchHandlers } from "./batch-handlers.js";
import type { BatchPlan } from "./batch-plan.js";
import { combinedFormat, refuseOwnPasswords, refuseSharedInvoice } from "./combined-format.js";
import { hasMarkers } from "./file-namer.js";
import { packExtras } from "./record-parts.js";

export interface BatchOptions {
  generation: Generation;
  pdf: PdfConverter;
  /** Hears of failures that no request is waiting for. */
  onError: (error: Error) => void;
  /** How long a finished batch is kept. */
  ttlMs: number;
  recordLimits?: RecordLimits;
  zipBytes?: number;
  /** How many batches may be unfinished, on all servers together. */
  waiting?: number;
  /** How long a batch waits for a silent server, whether that makes a slice or is in the middle of a write. */
  leaseMs?: number;
}

export interface ZipDownload {
  fileName: string;
  contentType: string;
  size: number;
  stream(from?: number): AsyncGenerator<Uint8Array>;
}

const DEFAULTS = { recordLimits: DEFAULT_RECORD_LIMITS, zipBytes: 20 * 2 ** 30, waiting: 100, leaseMs: 6000 };
// Reading a whole file is more work than one document.
const LEAST_READING_MS = 120_000;

const DATA_NOT_KEPT = {
  code: "DATA_NOT_KEPT",
  message: "keepData has no effect on a batch, whose records are deleted when it ends. Keep the records yourself.",
};

const ZIP = { extension: "zip", contentType: "application/zip" };

function fileOf({ options, templateName }: StoredBatch): { fileName: string; contentType: string } {
  const { fileName, combine, format } = JSON.parse(options) as BatchPlan;
  const { extension, contentType } = combine ? FILE_TYPES[format] : ZIP;
  return { fileName: safeFileName(hasMarkers(fileName) ? templateName : fileName, extension), contentType };
}

/** Takes batches in and serves their zips. Its handlers run them. */
export class Batches {
  readonly store: BatchStore;
  readonly handlers: JobHandlers;

  private constructor(private readonly options: Required<BatchOptions>) {
    this.store = new BatchStore(options.generation.catalog, options.leaseMs);
    this.handlers = batchHandlers({ ...options, store: this.store });
  }

  static async open(options: BatchOptions): Promise<Batches> {
    return new Batches({ ...DEFAULTS, ...options });
  }

  /** Reads the records, from a file or as given, and stores them with the template version of this moment. */
  async add(
    principal: Principal,
    name: string,
    source: Buffer | readonly unknown[],
    wanted: GenerateOptions & Pick<BatchPlan, "combine">,
  ): Promise<StoredBatch> {
    const { generation, pdf, recordLimits } = this.options;
    const version = await generation.generator.select(principal, name, wanted);
    const { combine, fileName = name } = wanted;
    const format = combine
      ? combinedFormat(wanted.format, version.defaultFormat)
      : (wanted.format ?? version.defaultFormat);
    generation.finisher.check(wanted.pdf, format, { maySign: maySign(principal) });
    if (combine) refuseOwnPasswords(wanted.pdf);
    const [extras] = splitExtras(wanted.pdf);
    const hasExtras = needsFinishing(extras);
    const { now, ...rendering } = renderOptions(version, wanted);
    const draft = {
      ...rendering,
      format,
      fileName,
      combine,
      pdf: format === "PDF" ? planPdf(version, wanted, pdf) : undefined,
      hasExtras,
      table: wanted.table,
      templateLocale: version.locale,
      now: now?.getTime() ?? Date.now(),
      isNowGiven: now !== undefined,
      keepSeconds: wanted.keepSeconds,
    };
    refuseSharedInvoice(draft.pdf, combine);
    if (Array.isArray(source)) this.#checkCount(source.length);
    await this.#checkRoom();
    await generation.finisher.checkFiles(extras);

    const timeoutMs = Math.max(LEAST_READING_MS, generation.limits.renderMs);
    const {
      plan,
      parts,
      total,
      warnings = [],
    } = await generation.renderer.run(version, "readRecords", { source, draft, recordLimits }, { timeoutMs });
    const pin = { templateName: name, templateVersion: version.version, versionId: version.id };
    return this.store.add(
      {
        ...pin,
        owner: principal.id,
        reference: wanted.reference,
        options: JSON.stringify(plan),
        total,
        warnings: JSON.stringify(joinWarnings(warnings, wanted.keepData ? [DATA_NOT_KEPT] : [])),
      },
      hasExtras ? [packExtras(extras), ...parts] : parts,
    );
  }

  /** Another's batch does not exist, nor does one of a template that the principal has lost. */
  async find(principal: Principal, id: string): Promise<StoredBatch | undefined> {
    const batch = await this.store.find(id);
    return batch && mayManage(principal, batch.owner, batch.templateName) ? batch : undefined;
  }

  list(principal: Principal, query: HistoryQuery): Promise<Page<StoredBatch>> {
    return this.store.list(principal, query);
  }

  /** Gives the batch as it is afterwards. */
  async cancel(principal: Principal, id: string): Promise<StoredBatch> {
    const batch = await this.find(principal, id);
    if (!batch) throw new DocgateError("NOT_FOUND", "There is no such batch.");
    await this.store.cancel(batch, expiryOf(JSON.parse(batch.options), this.options.ttlMs));
    return (await this.store.find(id)) ?? batch;
  }

  /** False when the principal has no such batch. */
  async delete(principal: Principal, id: string): Promise<boolean> {
    return (await this.find(principal, id)) !== undefined && this.store.delete(id);
  }

  /** The signed link to the zip, once there is one. */
  url(baseUrl: string, batch: StoredBatch): string | undefined {
    if (batch.state !== "DONE") return undefined;
    return this.options.generation.links.url(baseUrl, "batches", {
      id: batch.id,
      fileName: fileOf(batch).fileName,
      expiresAt: batch.expiresAt!,
    });
  }

  /** For the holder of a signed link. */
  async openZip(id: string): Promise<ZipDownload | undefined> {
    const batch = await this.store.find(id);
    if (batch?.state !== "DONE") return undefined;
    return {
      ...fileOf(batch),
      size: batch.size,
      stream: (from) => this.store.read(batch, from),
    };
  }

  #checkCount(count: number): void {
    const { recordLimits } = this.options;
    if (count > recordLimits.batchRecords)
      throw limitExceeded(recordLimits, "batchRecords", `The batch has ${count} records`);
    if (count === 0)
      throw DocgateError.fromProblems("INVALID_DATA", [
        { code: "NO_RECORDS", message: "The list of records is empty." },
      ]);
  }

  async #checkRoom(): Promise<void> {
    const { waiting } = this.options;
    if ((await this.store.countUnfinished()) < waiting) return;
    throw new DocgateError(
      "BUSY",
      `Too many batches are unfinished: MAX_WAITING_BATCHES is ${waiting}. Try again later.`,
    );
  }
}
