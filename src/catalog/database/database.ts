import type { Prisma } from "../generated/sqlite/client.js";
import type { JobQueue } from "../jobs/job-queue.js";

/** The clients of both databases come from one schema, so one type describes them. */
export type Client = Prisma.TransactionClient;
export type Work<Result> = (client: Client) => PromiseLike<Result>;
export type DatabaseKind = "sqlite" | "postgresql";

/** SQLite runs one piece of work at a time, so work must never start other work. An outage fails as UNAVAILABLE. */
export interface Database {
  readonly kind: DatabaseKind;
  readonly jobs: JobQueue;
  run<Result>(work: Work<Result>): Promise<Result>;
  transaction<Result>(work: Work<Result>, timeoutMs?: number): Promise<Result>;
  /** Whether the last file found no room, and none has come free since. Only SQLite can tell. */
  isFull?(): Promise<boolean>;
  /** Gives some free space back to the file system. True when there may be more. PostgreSQL sees to that itself. */
  reclaim?(): Promise<boolean>;
  close(): Promise<void>;
}

export const TRANSACTION_OPTIONS = { maxWait: 10_000, timeout: 60_000 };

/** Files are stored in pieces of this size, so that no statement holds up the event loop. */
export const CHUNK_BYTES = 1024 * 1024;

export function chunkAt(bytes: Uint8Array, start: number): Uint8Array<ArrayBuffer> {
  return asBytes(bytes.subarray(start, start + CHUNK_BYTES));
}

/** Prisma's types insist that bytes do not live in shared memory, which ours never do. */
export function asBytes(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  return bytes as Uint8Array<ArrayBuffer>;
}
