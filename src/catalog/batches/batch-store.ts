import type { Prisma } from "../generated/sqlite/client.js";
import { asBytes, type Database } from "../database/database.js";
import { historyFilter, type HistoryQuery, type Page } from "../history.js";
import { createId, isId } from "../ids.js";
import type { Principal } from "../principal.js";
import type { Erasure } from "../reference.js";
import { BatchLease, LeaseLost } from "./batch-lease.js";
import { readDirectories, readZip } from "./read-pieces.js";
import { SliceStore } from "./slice-store.js";
import { announceEnd, toBatch, type BatchStorage, type StoredBatch } from "./stored-batch.js";

/** Consecutive records of a batch, packed. */
export interface RecordPart {
  /** The index of the first. */
  start: number;
  content: Uint8Array;
}

export type NewBatch = Pick<
  StoredBatch,
  "owner" | "templateName" | "templateVersion" | "versionId" | "options" | "total"
> & { warnings?: string; reference?: string };

const UNFINISHED = { state: { in: ["QUEUED", "RUNNING"] } };
// The state while the records are being stored. If that is cut short, the batch is swept.
const ARRIVING = "ARRIVING";
const LONGEST_ARRIVAL_MS = 60 * 60_000;
// A row holds about a megabyte, and deleting many at once would hold up other work.
const ROWS_PER_DELETE = 4;

function isListed(): Prisma.BatchWhereInput {
  return { state: { not: ARRIVING }, OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }] };
}

export class BatchStore {
  readonly slices: SliceStore;
  private readonly database: Database;

  constructor(
    private readonly storage: BatchStorage,
    readonly leaseMs: number,
  ) {
    this.database = storage.database;
    this.slices = new SliceStore(storage.database, leaseMs);
  }

  /** Resolves once the batch and all its records are on disk. */
  async add(batch: NewBatch, parts: readonly RecordPart[]): Promise<StoredBatch> {
    const [id, now] = [createId(), new Date()];
    const expiresAt = new Date(now.getTime() + LONGEST_ARRIVAL_MS);
    const data = { ...batch, id, state: ARRIVING, createdAt: now, leaseUntil: now, expiresAt };
    await this.database.run((client) => client.batch.create({ data, select: { id: true } }));
    try {
      for (const { start, content } of parts) {
        await this.database.run((client) =>
          client.batchRecords.createMany({ data: { batchId: id, start, content: asBytes(content) } }),
        );
      }
    } catch (error) {
      // Its records would hold on to a full disk until it is swept.
      await this.database.run((client) => client.batch.deleteMany({ where: { id } })).catch(() => {});
      throw error;
    }
    const queued = { where: { id }, data: { state: "QUEUED", expiresAt: null } };
    const row = await this.database.run((client) => client.batch.update(queued));
    // The batch is stored, so its caller must hear of it. If this fails, the next sweep sends the job.
    await this.database.jobs.send("batch", [{ key: id }]).catch(() => {});
    return toBatch(row);
  }

  /** Undefined once it has expired. */
  async find(id: string): Promise<StoredBatch | undefined> {
    const row = isId(id) && (await this.database.run((client) => client.batch.findUnique({ where: { id } })));
    return row && row.state !== ARRIVING && !(row.expiresAt && row.expiresAt <= new Date()) ? toBatch(row) : undefined;
  }

  /** Newest first. */
  async list(principal: Principal, { template, reference, size, after }: HistoryQuery): Promise<Page<StoredBatch>> {
    const where = { ...historyFilter(principal, template), reference, ...isListed() };
    const page = { where: { ...where, id: { lt: after } }, orderBy: { id: "desc" }, take: size + 1 } as const;
    const rows = await this.database.run((client) => client.batch.findMany(page));
    return {
      items: rows.slice(0, size).map(toBatch),
      hasMore: rows.length > size,
      count: () => this.database.run((client) => client.batch.count({ where })),
    };
  }

  /** Fails an unfinished batch. Whoever runs it has lost the lease, and is told to stop. */
  async cancel(batch: StoredBatch, expiresAt: Date): Promise<void> {
    const problems = [{ code: "CANCELLED", message: "The batch was cancelled." }];
    const data = { state: "FAILED", lease: null, waiting: null, problems: JSON.stringify(problems), expiresAt };
    const isCancelled = await this.database.transaction(async (client) => {
      const { count } = await client.batch.updateMany({ where: { id: batch.id, ...UNFINISHED }, data });
      if (count > 0) await announceEnd(this.storage.outbox, client, batch, problems);
      return count > 0;
    });
    if (isCancelled) await this.cancelJobs(batch.id);
    while (isCancelled && (await this.shrink(batch.id, { keepZip: false })));
  }

  /** Stops it if it runs, and tells no webhook. False when it is gone already. */
  async delete(id: string): Promise<boolean> {
    // Once it has expired, nobody can read it or add to it, and the sweep finishes a deletion that is cut short.
    const change = { where: { id }, data: { state: "FAILED", lease: null, expiresAt: new Date(0) } };
    const { count } = await this.database.run((client) => client.batch.updateMany(change));
    await this.cancelJobs(id);
    while (await this.shrink(id, { keepZip: false }));
    await this.database.run((client) => client.batch.deleteMany({ where: { id } }));
    return count > 0;
  }

  /** Deletes the batches under a reference. Returns how many. Those that have expired are left to the sweep. */
  async erase({ ownerId: owner, reference }: Erasure): Promise<number> {
    const where = { owner, reference, ...isListed() };
    const rows = await this.database.run((client) => client.batch.findMany({ where, select: { id: true } }));
    for (const { id } of rows) await this.delete(id);
    return rows.length;
  }

  countUnfinished(): Promise<number> {
    return this.database.run((client) => client.batch.count({ where: UNFINISHED }));
  }

  /** Makes sure that every unfinished batch has a job. */
  async sendJobs(): Promise<void> {
    const rows = await this.database.run((client) =>
      client.batch.findMany({ where: UNFINISHED, select: { id: true }, orderBy: { id: "asc" } }),
    );
    await this.database.jobs.send(
      "batch",
      rows.map(({ id }) => ({ key: id })),
    );
  }

  /** For whoever has the batch's job. Any earlier lease is lost. Undefined when the batch is finished. */
  async claim(id: string): Promise<BatchLease | undefined> {
    const data = { state: "RUNNING", lease: createId(), attempts: { increment: 1 } };
    const [row] = await this.database.run((client) =>
      client.batch.updateManyAndReturn({ where: { id, ...UNFINISHED }, data }),
    );
    return row && new BatchLease(this.storage, toBatch(row), this.leaseMs);
  }

  /** The part that holds the record `index`. */
  async recordsAt(batchId: string, index: number): Promise<RecordPart> {
    const where = { batchId, start: { lte: index } };
    const part = await this.database.run((client) =>
      client.batchRecords.findFirst({ where, orderBy: { start: "desc" }, omit: { batchId: true } }),
    );
    // Records go only once their batch has ended, as when it is cancelled.
    if (!part) throw new LeaseLost();
    return part;
  }

  directories(batchId: string): AsyncGenerator<{ sequence: number; directory: Uint8Array }> {
    return readDirectories(this.storage, batchId);
  }

  /** The zip of a finished batch, from the byte `from` to the end. */
  read(batch: StoredBatch, from = 0): AsyncGenerator<Uint8Array> {
    return readZip(this.storage, batch, from);
  }

  /** Deletes a few of the batch's slices and records, or else of its zip's pieces. True when there may be more. */
  async shrink(batchId: string, { keepZip }: { keepZip: boolean }): Promise<boolean> {
    const some = { where: { batchId }, limit: ROWS_PER_DELETE };
    const hasMore = await this.database.run(
      async (client) =>
        (await client.batchSlice.deleteMany(some)).count > 0 ||
        (await client.batchRecords.deleteMany(some)).count > 0 ||
        (!keepZip && (await client.batchPiece.deleteMany(some)).count > 0),
    );
    if (!hasMore && !keepZip) await this.storage.objects.release(batchId);
    return hasMore;
  }

  /** Deletes a little of what has expired. True when there may be more. */
  async sweep(now = new Date()): Promise<boolean> {
    const expired = { where: { expiresAt: { lte: now } }, select: { id: true } };
    const batch = await this.database.run((client) => client.batch.findFirst(expired));
    if (!batch) return false;
    if (!(await this.shrink(batch.id, { keepZip: false })))
      await this.database.run((client) => client.batch.deleteMany({ where: batch }));
    return true;
  }

  private async cancelJobs(id: string): Promise<void> {
    await this.database.jobs.cancel("batch", id);
    await this.slices.cancelJobs(id);
  }
}
