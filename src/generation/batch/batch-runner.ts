import { setTimeout as sleep } from "node:timers/promises";
import { LeaseLost, type BatchLease } from "../../catalog/batches/batch-lease.js";
import type { BatchStore } from "../../catalog/batches/batch-store.js";
import type { StoredBatch } from "../../catalog/batches/stored-batch.js";
import type { TemplateVersion } from "../../catalog/templates/template-version.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import { joinWarnings, Warnings } from "../../errors/warnings.js";
import type { Generation } from "../generation.js";
import type { PdfConverter } from "../pdf/pdf-converter.js";
import type { TaskResult } from "../workers/template-tasks.js";
import type { BatchPlan } from "./batch-plan.js";
import { MOST_PROBLEMS, problemsOf, refuseRecords } from "./record-problems.js";
import { convertFile } from "./record-renderer.js";
import { ZipBuilder, type ZipFile, type ZipPiece } from "./zip/zip-builder.js";

export interface RunnerParts {
  store: BatchStore;
  generation: Generation;
  pdf: PdfConverter;
  ttlMs: number;
  zipBytes: number;
  /** Ends all work at the next step. */
  signal: AbortSignal;
  onError: (error: Error) => void;
}

/** The last piece of a batch's file, and the size of the whole. */
interface Ending {
  last: ZipPiece;
  size: number;
}

const MOST_ATTEMPTS = 10;
// For each record of a combined file, on top of the time for one document.
const COMBINING_MS = 250;
const BUSY_PAUSE_MS = 250;
// A task's last record may start just before the slice ends.
const SLICE_SLACK_MS = 1000;

/** Takes a batch from wherever it stands to its end. All its state is in the catalog. */
export class BatchRunner {
  readonly #turns = { thread: Promise.resolve(), converter: Promise.resolve() };

  constructor(private readonly parts: RunnerParts) {}

  /** After a failure that is not the batch's own, its lease runs out and a server goes on from the last piece. */
  async run(lease: BatchLease): Promise<void> {
    const { store, signal, onError } = this.parts;
    const report = (error: Error): void => void (error instanceof LeaseLost || onError(error));
    const heartbeat = setInterval(() => lease.renew().catch(report), store.leaseMs / 4);
    try {
      const keepZip = await this.#finish(lease).finally(() => clearInterval(heartbeat));
      while (!signal.aborted && (await store.shrink(lease.batch.id, { keepZip })));
    } catch (error) {
      if (signal.aborted) await lease.release().catch(report);
      else report(error as Error);
    }
  }

  /** True when the batch is DONE, false when FAILED. */
  async #finish(lease: BatchLease): Promise<boolean> {
    const expiry = (): Date => new Date(Date.now() + this.parts.ttlMs);
    if (lease.batch.attempts > MOST_ATTEMPTS) {
      const message = `The batch broke off ${MOST_ATTEMPTS} times at the same place. The server's log has the cause.`;
      await lease.fail([{ code: "GAVE_UP", message }], expiry());
      return false;
    }
    try {
      const warnings = new Warnings();
      (await this.#check(lease)).forEach(warnings.add);
      const { combine } = JSON.parse(lease.batch.options) as BatchPlan;
      const { last, size } = await (combine ? this.#combine(lease, warnings) : this.#render(lease, warnings));
      await lease.markChecked(lease.batch.total, warnings.all);
      await lease.finish(last, size, expiry());
      return true;
    } catch (error) {
      await lease.fail(problemsOf(error), expiry());
      return false;
    }
  }

  async #check(lease: BatchLease): Promise<readonly Problem[]> {
    const { batch } = lease;
    const problems: Problem[] = [];
    let { warnings } = batch;
    for (let checked = batch.checked; checked < batch.total && problems.length <= MOST_PROBLEMS;) {
      const slice = await this.#slice(batch, "checkRecords", checked);
      problems.push(...slice.problems);
      warnings = joinWarnings(warnings, slice.warnings);
      checked += slice.count;
      if (problems.length === 0) await lease.markChecked(checked, warnings);
    }
    refuseRecords(problems);
    return warnings;
  }

  async #render(lease: BatchLease, warnings: Warnings): Promise<Ending> {
    const { zipBytes } = this.parts;
    const { batch } = lease;
    const { format } = JSON.parse(batch.options) as BatchPlan;
    const zip = await this.#resume(lease);
    while (zip.count < batch.total) {
      const files = await this.#slice(batch, "renderRecords", zip.count);
      const piece = zip.add(format === "PDF" ? await this.#convert(batch, files, zip.count, warnings) : files);
      if (zip.size > zipBytes) {
        throw new DocgateError(
          "LIMIT_EXCEEDED",
          `The zip is too large after ${zip.count} documents: MAX_BATCH_BYTES is ${zipBytes}.`,
        );
      }
      await lease.append(piece, { done: zip.count, size: zip.size });
    }
    return { last: zip.end(), size: zip.size };
  }

  /** One file cannot be taken up half-way, so a server that takes over starts it again. */
  async #combine(lease: BatchLease, warnings: Warnings): Promise<Ending> {
    const { store, generation, pdf } = this.parts;
    const { id, total, options: plan } = lease.batch;
    const { format, pdf: wanted } = JSON.parse(plan) as BatchPlan;
    const version = await this.#versionOf(lease.batch);
    const parts = [await store.recordsAt(id, total - 1)];
    while (parts[0]!.start > 0) parts.unshift(await store.recordsAt(id, parts[0]!.start - 1));
    const timeoutMs = generation.limits.renderMs + total * COMBINING_MS;
    const combined = await this.#inTurn("thread", () =>
      generation.renderer.run(version, "combineRecords", { plan, parts }, { timeoutMs }),
    );
    const content =
      format === "PDF"
        ? await this.#inTurn("converter", () => pdf.convert(combined, version.defaultFormat, wanted, warnings.add))
        : combined;
    const nothing = Buffer.alloc(0);
    await lease.resumeAt(0);
    await lease.append({ content, directory: nothing }, { done: total, size: content.length });
    return { last: { content: nothing, directory: nothing }, size: content.length };
  }

  async #resume(lease: BatchLease): Promise<ZipBuilder> {
    const { id, createdAt, size } = lease.batch;
    const zip = new ZipBuilder(createdAt, size);
    let next = 0;
    for await (const { sequence, directory } of this.parts.store.directories(id)) {
      zip.recall(Buffer.from(directory));
      if (directory.length > 0) next = sequence + 1;
    }
    await lease.resumeAt(next);
    return zip;
  }

  async #slice<Task extends "checkRecords" | "renderRecords">(
    batch: StoredBatch,
    task: Task,
    from: number,
  ): Promise<TaskResult<Task>> {
    const { renderer, limits } = this.parts.generation;
    const version = await this.#versionOf(batch);
    const input = {
      plan: batch.options,
      total: batch.total,
      part: await this.parts.store.recordsAt(batch.id, from),
      from,
    };
    return this.#inTurn("thread", () =>
      renderer.run(version, task, input, { timeoutMs: limits.renderMs + SLICE_SLACK_MS }),
    );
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

  async #convert(batch: StoredBatch, files: readonly ZipFile[], first: number, warnings: Warnings): Promise<ZipFile[]> {
    const from = (await this.#versionOf(batch)).defaultFormat;
    const { pdf } = JSON.parse(batch.options) as BatchPlan;
    const converted: ZipFile[] = [];
    for (const file of files)
      converted.push(
        await this.#inTurn("converter", () =>
          convertFile(this.parts.pdf, file, from, pdf, first + converted.length, warnings),
        ),
      );
    return converted;
  }

  /** All batches share one thread and one LibreOffice, which leaves the rest to requests. */
  #inTurn<Result>(resource: "thread" | "converter", work: () => Promise<Result>): Promise<Result> {
    const { signal } = this.parts;
    const result = this.#turns[resource].then(async () => {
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
    this.#turns[resource] = result.then(
      () => {},
      () => {},
    );
    return result;
  }
}
