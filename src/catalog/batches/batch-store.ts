import { DocgateError } from "../../errors/docgate-error.js";
import { asBytes, type Database } from "../database/database.js";
import { createId, isId } from "../ids.js";
import { BatchLease } from "./batch-lease.js";
import { toBatch, type StoredBatch } from "./stored-batch.js";

/** Consecutive records of a batch, packed. */
export interface RecordPart {
  /** The index of the first. */
  start: number;
  content: Uint8Array;
}

export type NewBatch = Pick<
  StoredBatch,
  "owner" | "templateName" | "templateVersion" | "versionId" | "options" | "total"
> & { warnings?: string };

const UNFINISHED = { state: { in: ["QUEUED", "RUNNING"] } };
// The state while the records are being stored. If that is cut short, the batch is swept.
const ARRIVING = "ARRIVING";
const LONGEST_ARRIVAL_MS = 60 * 60_000;
const DIRECTORIES_PER_READ = 50;
// A row holds about a megabyte, and deleting many at once would hold up other work.
const ROWS_PER_DELETE = 4;

export class BatchStore {
  constructor(
    private readonly database: Database,
    readonly leaseMs: number,
  ) {}

  /** Resolves once the batch and all its records are on disk. */
  async add(batch: NewBatch, parts: readonly RecordPart[]): Promise<StoredBatch> {
    const [id, now] = [createId(), new Date()];
    const expiresAt = new Date(now.getTime() + LONGEST_ARRIVAL_MS);
    const data = { ...batch, id, state: ARRIVING, createdAt: now, leaseUntil: now, expiresAt };
    await this.database.run((client) => client.batch.create({ data, select: { id: true } }));
    for (const { start, content } of parts) {
      await this.database.run((client) =>
        client.batchRecords.createMany({ data: { batchId: id, start, content: asBytes(content) } }),
      );
    }
    const queued = { state: "QUEUED", expiresAt: null, leaseUntil: new Date(Date.now() + this.leaseMs) };
    return toBatch(await this.database.run((client) => client.batch.update({ where: { id }, data: queued })));
  }

  /** Undefined once it has expired. */
  async find(id: string): Promise<StoredBatch | undefined> {
    const row = isId(id) && (await this.database.run((client) => client.batch.findUnique({ where: { id } })));
    return row && row.state !== ARRIVING && !(row.expiresAt && row.expiresAt <= new Date()) ? toBatch(row) : undefined;
  }

  countUnfinished(): Promise<number> {
    return this.database.run((client) => client.batch.count({ where: UNFINISHED }));
  }

  /** The unfinished batches that no server has looked after for the time of a lease, oldest first. */
  async unattended(): Promise<string[]> {
    const where = { ...UNFINISHED, leaseUntil: { lte: new Date() } };
    const rows = await this.database.run((client) =>
      client.batch.findMany({ where, select: { id: true }, orderBy: { id: "asc" } }),
    );
    return rows.map(({ id }) => id);
  }

  /** Undefined when the batch is finished or in other hands. */
  async claim(id: string): Promise<BatchLease | undefined> {
    const [row] = await this.database.run((client) =>
      client.batch.updateManyAndReturn({
        where: { id, ...UNFINISHED, OR: [{ lease: null }, { leaseUntil: { lte: new Date() } }] },
        data: {
          state: "RUNNING",
          lease: createId(),
          leaseUntil: new Date(Date.now() + this.leaseMs),
          attempts: { increment: 1 },
        },
      }),
    );
    return row && new BatchLease(this.database, toBatch(row), this.leaseMs);
  }

  /** The part that holds the record `index`. */
  recordsAt(batchId: string, index: number): Promise<RecordPart> {
    const where = { batchId, start: { lte: index } };
    return this.database.run((client) =>
      client.batchRecords.findFirstOrThrow({ where, orderBy: { start: "desc" }, omit: { batchId: true } }),
    );
  }

  async *directories(batchId: string): AsyncGenerator<{ sequence: number; directory: Uint8Array }> {
    for (let first = 0; ; first += DIRECTORIES_PER_READ) {
      const where = { batchId, sequence: { gte: first, lt: first + DIRECTORIES_PER_READ } };
      const select = { sequence: true, directory: true };
      const rows = await this.database.run((client) =>
        client.batchPiece.findMany({ where, select, orderBy: { sequence: "asc" } }),
      );
      yield* rows;
      if (rows.length < DIRECTORIES_PER_READ) return;
    }
  }

  /** The zip of a finished batch. */
  async *read({ id, size }: StoredBatch): AsyncGenerator<Uint8Array> {
    let left = size;
    for (let sequence = 0; ; sequence++) {
      const where = { batchId_sequence: { batchId: id, sequence } };
      const piece = await this.database.run((client) =>
        client.batchPiece.findUnique({ where, select: { content: true } }),
      );
      if (!piece) break;
      left -= piece.content.length;
      yield piece.content;
    }
    for await (const { directory } of this.directories(id)) {
      left -= directory.length;
      yield directory;
    }
    if (left > 0) throw new DocgateError("NOT_FOUND", "The batch has expired.");
  }

  /** Deletes a few of the batch's records, or else of its zip's pieces. True when there may be more. */
  async shrink(batchId: string, { keepZip }: { keepZip: boolean }): Promise<boolean> {
    const some = { where: { batchId }, limit: ROWS_PER_DELETE };
    return this.database.run(
      async (client) =>
        (await client.batchRecords.deleteMany(some)).count > 0 ||
        (!keepZip && (await client.batchPiece.deleteMany(some)).count > 0),
    );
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
}
