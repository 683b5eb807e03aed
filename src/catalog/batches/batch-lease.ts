import type { Problem } from "../../errors/docgate-error.js";
import { asBytes, type Client } from "../database/database.js";
import type { Prisma } from "../generated/sqlite/client.js";
import { announceEnd, type BatchStorage, type StoredBatch, type Waiting } from "./stored-batch.js";

interface ZipPiece {
  content: Uint8Array;
  directory: Uint8Array;
}

interface Progress {
  done: number;
  size: number;
}

type Changes = Prisma.BatchUpdateManyMutationInput;
type Write = (client: Client) => PromiseLike<unknown>;

const ROW_BYTES = 2 * 1024 * 1024;
const NOTHING = new Uint8Array();

/** Another server has taken the batch over, or it was cancelled. */
export class LeaseLost extends Error {}

/**
 * The right to work on a batch. Every write checks it in its own transaction, so a server that only seemed dead
 * cannot add a document a second time, whatever the clocks say.
 */
export class BatchLease {
  #sequence = 0;
  #hasAdvanced = false;

  constructor(
    private readonly storage: BatchStorage,
    /** As it was when claimed. */
    readonly batch: StoredBatch,
    private readonly leaseMs: number,
  ) {}

  /** Undefined once the batch has made progress. */
  get waiting(): Waiting | undefined {
    return this.#hasAdvanced ? undefined : this.batch.waiting;
  }

  /** Hands the batch back, in a way that does not count as breaking off. */
  release(waiting?: Waiting): Promise<void> {
    return this.#update({ lease: null, attempts: 0, waiting: waiting && JSON.stringify(waiting) });
  }

  /** The first `checked` records are valid. `warnings` are all so far. */
  markChecked(checked: number, warnings: readonly Problem[] = this.batch.warnings): Promise<void> {
    return this.#update({ checked, warnings: JSON.stringify(warnings), attempts: 0 });
  }

  /** Goes on from the piece `sequence`, dropping what an earlier server left half written. */
  resumeAt(sequence: number): Promise<void> {
    this.#sequence = sequence;
    const where = { batchId: this.batch.id, sequence: { gte: sequence } };
    return this.#update({}, (client) => client.batchPiece.deleteMany({ where }));
  }

  /** A large piece takes several rows. It counts once the last is stored, which holds the directory. */
  async append({ content, directory }: ZipPiece, progress: Progress): Promise<void> {
    let rest = content;
    for (; rest.length > ROW_BYTES; rest = rest.subarray(ROW_BYTES)) {
      await this.#addRow({ content: rest.subarray(0, ROW_BYTES), directory: NOTHING }, {});
    }
    await this.#addRow({ content: rest, directory }, { ...progress, attempts: 0 });
  }

  finish(last: ZipPiece, size: number, expiresAt: Date): Promise<void> {
    const announce: Write = (client) => announceEnd(this.storage.outbox, client, this.batch);
    return this.#addRow(last, { state: "DONE", lease: null, size, expiresAt }, announce);
  }

  fail(problems: readonly Problem[], expiresAt: Date): Promise<void> {
    const announce: Write = (client) => announceEnd(this.storage.outbox, client, this.batch, problems);
    return this.#update({ state: "FAILED", lease: null, problems: JSON.stringify(problems), expiresAt }, announce);
  }

  async #addRow({ content, directory }: ZipPiece, changes: Changes, also?: Write): Promise<void> {
    const { objects } = this.storage;
    const { id: batchId, lease } = this.batch;
    const sequence = this.#sequence++;
    // With the lease in the key, a server that only seemed dead overwrites nothing.
    const objectKey = objects.isOn && content.length > 0 ? `batches/${batchId}/${sequence}-${lease}` : undefined;
    const stored = { content: objectKey ? NOTHING : asBytes(content), directory: asBytes(directory) };
    const commit = (hold?: Write): Promise<void> =>
      this.#update(changes, async (client) => {
        await client.batchPiece.createMany({ data: { batchId, sequence, objectKey, size: content.length, ...stored } });
        await hold?.(client);
        await also?.(client);
      });
    if (!objectKey) return commit();
    await objects.put(objectKey, content, (hold) => commit(hold({ holderId: batchId, expiresAt: null })));
  }

  async #update(changes: Changes, also?: Write): Promise<void> {
    const { database } = this.storage;
    const { id, lease, checked, done } = this.batch;
    const advances = Number(changes.checked) > checked || Number(changes.done) > done || changes.state !== undefined;
    const work = async (client: Client): Promise<void> => {
      if (also && database.kind === "postgresql") {
        // A machine that vanishes closes no connection, and its lock on the batch would last for hours.
        await client.$executeRaw`SELECT set_config('idle_in_transaction_session_timeout', ${String(this.leaseMs)}, true)`;
      }
      const data = { lease, waiting: advances ? null : undefined, ...changes };
      const { count } = await client.batch.updateMany({ where: { id, lease }, data });
      if (count === 0) throw new LeaseLost();
      await also?.(client);
    };
    await (also ? database.transaction(work) : database.run(work));
    this.#hasAdvanced ||= advances;
  }
}
