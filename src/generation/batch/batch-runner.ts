import { LeaseLost, type BatchLease } from "../../catalog/batches/batch-lease.js";
import type { Outcome } from "../../catalog/jobs/job-queue.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import { joinWarnings, Warnings } from "../../errors/warnings.js";
import { expiryOf } from "../keeping.js";
import type { BatchPlan } from "./batch-plan.js";
import type { BatchWork, WorkParts } from "./batch-work.js";
import { isOutage, MOST_PROBLEMS, problemsOf, refuseRecords } from "./record-problems.js";
import { SharedSlices } from "./slices/shared-slices.js";
import { overdueProblem, waitOut } from "./wait-out.js";
import { ZipBuilder, type ZipPiece } from "./zip/zip-builder.js";

export interface RunnerParts extends WorkParts {
  ttlMs: number;
  zipBytes: number;
  onError: (error: Error) => void;
}

/** The last piece of a batch's file, and the size of the whole. */
interface Ending {
  last: ZipPiece;
  size: number;
}

const MOST_ATTEMPTS = 10;

/** Takes a batch from wherever it stands to its end. All its state is in the catalog. */
export class BatchRunner {
  constructor(
    private readonly parts: RunnerParts,
    private readonly work: BatchWork,
  ) {}

  /** After a failure that is not the batch's own, its job runs again and goes on from the last piece. */
  async run(lease: BatchLease): Promise<Outcome> {
    const { store, signal, onError } = this.parts;
    const report = (error: Error): void => void (error instanceof LeaseLost || onError(error));
    try {
      const keepZip = await this.#finish(lease);
      while (!signal.aborted && (await store.shrink(lease.batch.id, { keepZip })));
      if (signal.aborted) return { againInMs: 0 };
    } catch (error) {
      if (signal.aborted) {
        await lease.release().catch(report);
        return { againInMs: 0 };
      }
      // An outage is logged once.
      if (!isOutage(error) || !lease.waiting) report(error as Error);
      return { againInMs: isOutage(error) ? await waitOut(lease, error) : store.leaseMs };
    }
  }

  /** True when the batch is DONE, false when FAILED. */
  async #finish(lease: BatchLease): Promise<boolean> {
    const plan = JSON.parse(lease.batch.options) as BatchPlan;
    const expiry = (): Date => expiryOf(plan, this.parts.ttlMs);
    if (lease.batch.attempts > MOST_ATTEMPTS) {
      const message = `The batch broke off ${MOST_ATTEMPTS} times at the same place. The server's log has the cause.`;
      await lease.fail([{ code: "GAVE_UP", message }], expiry());
      return false;
    }
    try {
      const warnings = new Warnings();
      (await this.#check(lease)).forEach(warnings.add);
      const { last, size } = await (plan.combine ? this.#combine(lease, warnings) : this.#render(lease, warnings));
      await lease.markChecked(lease.batch.total, warnings.all);
      await lease.finish(last, size, expiry());
      return true;
    } catch (error) {
      const overdue = isOutage(error) && overdueProblem(lease, error, this.parts.ttlMs);
      await lease.fail(overdue ? [overdue] : problemsOf(error), expiry());
      return false;
    }
  }

  async #check(lease: BatchLease): Promise<readonly Problem[]> {
    const { batch } = lease;
    const problems: Problem[] = [];
    let { warnings } = batch;
    for (let checked = batch.checked; checked < batch.total && problems.length <= MOST_PROBLEMS;) {
      const step = await this.work.check(batch, checked);
      problems.push(...step.problems);
      warnings = joinWarnings(warnings, step.warnings);
      checked += step.count;
      if (problems.length === 0) await lease.markChecked(checked, warnings);
    }
    refuseRecords(problems);
    return warnings;
  }

  async #render(lease: BatchLease, warnings: Warnings): Promise<Ending> {
    const { zipBytes, store, signal } = this.parts;
    const zip = await this.#resume(lease);
    const shared = new SharedSlices(lease.batch, this.work, store.slices, signal);
    await shared.start();
    while (zip.count < lease.batch.total) {
      const made = await shared.next(zip.count);
      made.warnings.forEach(warnings.add);
      // Stored before their documents, which a server that takes over does not make again.
      if (made.warnings.length > 0) await lease.markChecked(lease.batch.total, warnings.all);
      const piece = zip.add(made.files);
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
    const content = await this.work.combine(lease.batch, warnings);
    const nothing = Buffer.alloc(0);
    await lease.resumeAt(0);
    await lease.append({ content, directory: nothing }, { done: lease.batch.total, size: content.length });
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
}
