import { asBytes, type Database } from "../database/database.js";

/** Consecutive records of a batch. */
export interface Slice {
  id: string;
  batchId: string;
  start: number;
  count: number;
}

export interface SliceResult {
  listing: string;
  content: Uint8Array;
}

const SLICE = { id: true, batchId: true, start: true, count: true } as const;

/**
 * Work that the holder of a batch offers to other servers. A slice is only ever a shortcut: the holder makes whatever
 * does not come back, and it alone adds to the zip.
 */
export class SliceStore {
  constructor(
    private readonly database: Database,
    private readonly leaseMs: number,
  ) {}

  /** SQLite serves one server. */
  get areShared(): boolean {
    return this.database.kind === "postgresql";
  }

  /** The last is taken first, since the holder works from the first. */
  async offer(slices: Slice[]): Promise<void> {
    await this.database.run((client) => client.batchSlice.createMany({ data: slices }));
    await this.database.jobs.send(
      "slice",
      slices.map(({ id, start }) => ({ key: id, priority: start })),
    );
  }

  /** Undefined when it is no longer on offer. The holder waits for its result, but only for `leaseMs` from now. */
  async claim(id: string): Promise<Slice | undefined> {
    const where = { id, leaseUntil: null };
    const data = { leaseUntil: new Date(Date.now() + this.leaseMs) };
    const [slice] = await this.database.run((client) =>
      client.batchSlice.updateManyAndReturn({ where, data, select: SLICE }),
    );
    return slice;
  }

  /** Does nothing if the holder has taken the slice back. */
  async deliver({ id }: Slice, { listing, content }: SliceResult): Promise<void> {
    const data = { listing, content: asBytes(content) };
    await this.database.run((client) => client.batchSlice.updateMany({ where: { id }, data }));
  }

  /** Removes the slice and gives its result, if it has one. "busy" while a server is at work on it. */
  async takeBack({ id }: Slice): Promise<SliceResult | "busy" | undefined> {
    const isUnattended = { id, listing: null, OR: [{ leaseUntil: null }, { leaseUntil: { lte: new Date() } }] };
    const { count } = await this.database.run((client) => client.batchSlice.deleteMany({ where: isUnattended }));
    if (count > 0) {
      await this.database.jobs.cancel("slice", id);
      return undefined;
    }
    const row = await this.database.run((client) => client.batchSlice.findUnique({ where: { id } }));
    if (!row) return undefined;
    if (row.listing === null) return "busy";
    await this.remove({ id });
    return { listing: row.listing, content: row.content! };
  }

  /** Stops the servers that are at work on the batch's slices. */
  async cancelJobs(batchId: string): Promise<void> {
    const all = { where: { batchId }, select: { id: true } };
    const slices = await this.database.run((client) => client.batchSlice.findMany(all));
    for (const { id } of slices) await this.database.jobs.cancel("slice", id);
  }

  async remove(where: { id: string } | { batchId: string }): Promise<void> {
    await this.database.run((client) => client.batchSlice.deleteMany({ where }));
  }
}
