import { setTimeout as sleep } from "node:timers/promises";
import type { LimitFunction } from "p-limit";
import type { BatchStore } from "../../catalog/batches/batch-store.js";
import type { StoredBatch } from "../../catalog/batches/stored-batch.js";
import type { TemplateVersion } from "../../catalog/templates/template-version.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import { Warnings } from "../../errors/warnings.js";
import { PictureCache } from "../../pictures/picture-cache.js";
import type { Generation } from "../generation.js";
import { finishPdf, type FinishStep, type StartedPdf } from "../pdf/make-pdf.js";
import type { PdfConverter } from "../pdf/pdf-converter.js";
import type { PdfExtras } from "../pdf/pdf-export.js";
import type { RunOptions } from "../renderer.js";
import type { TaskResult } from "../workers/template-tasks.js";
import type { BatchPlan } from "./batch-plan.js";
import { convertFiles, type RenderedFile } from "./convert-files.js";
import { EXTRAS_AT, unpackExtras } from "./record-parts.js";
import { inRecord } from "./record-problems.js";
import type { ZipFile } from "./zip/zip-builder.js";

export interface WorkParts {
  store: BatchStore;
  generation: Generation;
  pdf: PdfConverter;
  /** All batches share one thread, and one place in the queue for LibreOffice. */
  turns: Record<"thread" | "converter", LimitFunction>;
  /** Ends all work at the next step, and combining and converting at once. */
  signal: AbortSignal;
}

/** The documents of consecutive records. */
export interface Made {
  files: ZipFile[];
  warnings: readonly Problem[];
}

// For each record of a combined file, on top of the time for one document.
const COMBINING_MS = 250;
const BUSY_PAUSE_MS = 250;
// A task's last record may start just before the step ends.
const STEP_SLACK_MS = 1000;
// Processes idle while PDFs are stored, so that happens only this often.
const CONVERTING_MS = 2000;

/** Does the steps of one job, in turns that leave room for requests. */
export class BatchWork {
  readonly #sharing: RunOptions;
  #extras: PdfExtras | undefined;

  constructor(private readonly parts: WorkParts) {
    const pictures = new PictureCache(parts.generation.limits);
    this.#sharing = { pictures, inTurn: (work) => this.#inTurn("thread", work) };
  }

  /** Checks at least one record. */
  check(batch: StoredBatch, from: number): Promise<TaskResult<"checkRecords">> {
    return this.#step(batch, "checkRecords", from, batch.total);
  }

  /** Makes at least one document, and none from `until` on. */
  async make(batch: StoredBatch, from: number, until: number): Promise<Made> {
    const { format } = JSON.parse(batch.options) as BatchPlan;
    const warnings = new Warnings();
    if (format !== "PDF") {
      const files = await this.#render(batch, from, until, warnings);
      return { files, warnings: warnings.all };
    }
    const convert = await this.#converterFor(batch, warnings);
    const files: ZipFile[] = [];
    for await (const file of convertFiles(this.#prepared(batch, from, until, warnings), from, this.parts.pdf, convert))
      files.push(file);
    return { files, warnings: warnings.all };
  }

  /** One file for all records. */
  async combine(batch: StoredBatch, warnings: Warnings): Promise<Buffer> {
    const { store, generation } = this.parts;
    const { id, total, options: plan } = batch;
    const version = await this.#versionOf(batch);
    const parts = [await store.recordsAt(id, total - 1)];
    while (parts[0]!.start > 0) parts.unshift(await store.recordsAt(id, parts[0]!.start - 1));
    const timeoutMs = generation.limits.renderMs + total * COMBINING_MS;
    const options = { timeoutMs, apart: this.parts.signal };
    const combined = await generation.renderer.run(version, "combineRecords", { plan, parts }, options);
    combined.warnings.forEach(warnings.add);
    const { file } = combined;
    return Buffer.isBuffer(file) ? file : (await this.#converterFor(batch, warnings))(file);
  }

  async #render(batch: StoredBatch, from: number, until: number, warnings: Warnings): Promise<RenderedFile[]> {
    const files = await this.#step(batch, "renderRecords", from, until);
    for (const file of files) file.warnings.forEach(warnings.add);
    return files;
  }

  async *#prepared(batch: StoredBatch, from: number, until: number, warnings: Warnings): AsyncGenerator<RenderedFile> {
    const deadline = performance.now() + CONVERTING_MS;
    const least = from + 2 * this.parts.pdf.processes;
    let next = from;
    while (next < until && (next < least || performance.now() < deadline)) {
      const files = await this.#render(batch, next, until, warnings);
      next += files.length;
      yield* files;
    }
  }

  async #converterFor(
    batch: StoredBatch,
    warnings: Warnings,
  ): Promise<(started: StartedPdf, index?: number) => Promise<Buffer>> {
    const { pdf, signal } = this.parts;
    const finish = await this.#finishStepFor(batch);
    const { defaultFormat } = await this.#versionOf(batch);
    const { pdf: wanted } = JSON.parse(batch.options) as BatchPlan;
    return (started, index) => {
      signal.throwIfAborted();
      const convert = (): Promise<Buffer> =>
        finishPdf(
          pdf,
          started,
          defaultFormat,
          wanted,
          (warning) => warnings.add(inRecord(index, warning)),
          finish,
          signal,
        );
      return pdf.hasFreeProcess ? convert() : this.#inTurn("converter", convert);
    };
  }

  async #finishStepFor(batch: StoredBatch): Promise<FinishStep> {
    const { store, generation } = this.parts;
    const { pdf, hasExtras } = JSON.parse(batch.options) as BatchPlan;
    if (hasExtras) this.#extras ??= unpackExtras(await store.recordsAt(batch.id, EXTRAS_AT));
    return generation.finisher.stepFor({ ...pdf, ...this.#extras }, (work) => this.#inTurn("thread", work));
  }

  async #step<Task extends "checkRecords" | "renderRecords">(
    batch: StoredBatch,
    task: Task,
    from: number,
    until: number,
  ): Promise<TaskResult<Task>> {
    const { renderer, limits } = this.parts.generation;
    const version = await this.#versionOf(batch);
    const part = await this.parts.store.recordsAt(batch.id, from);
    const input = { plan: batch.options, total: batch.total, part, from, until };
    return renderer.run(version, task, input, { ...this.#sharing, timeoutMs: limits.renderMs + STEP_SLACK_MS });
  }

  async #versionOf(batch: StoredBatch): Promise<TemplateVersion> {
    const version = await this.parts.generation.catalog.templates.version(batch.versionId);
    if (!version)
      throw new DocgateError(
        "NOT_FOUND",
        `The template "${batch.templateName}" was deleted before the batch was finished.`,
      );
    return version;
  }

  #inTurn<Result>(resource: "thread" | "converter", work: () => Promise<Result>): Promise<Result> {
    const { signal, turns } = this.parts;
    return turns[resource](async () => {
      for (;;) {
        signal.throwIfAborted();
        try {
          return await work();
        } catch (error) {
          if ((error as DocgateError).code !== "BUSY") throw error;
          await sleep(BUSY_PAUSE_MS);
        }
      }
    });
  }
}
