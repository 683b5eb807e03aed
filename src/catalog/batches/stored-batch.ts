import type { Batch as BatchRow } from "../generated/sqlite/client.js";
import type { Problem } from "../../errors/docgate-error.js";
import type { Catalog } from "../catalog.js";
import type { Client } from "../database/database.js";
import type { Outbox } from "../outbox.js";
import type { OwnedReference } from "../reference.js";

export type BatchState = "QUEUED" | "RUNNING" | "DONE" | "FAILED";

/** An outage that has held a batch up since its last progress. */
export interface Waiting {
  reason: string;
  /** In milliseconds. */
  since: number;
  failures: number;
}

export interface StoredBatch extends Omit<BatchRow, "state" | "size" | "problems" | "warnings" | "waiting"> {
  state: BatchState;
  /** Of the zip so far. */
  size: number;
  problems: readonly Problem[];
  warnings: readonly Problem[];
  waiting?: Waiting;
}

export function toBatch(row: BatchRow): StoredBatch {
  return {
    ...row,
    state: row.state as BatchState,
    size: Number(row.size),
    problems: JSON.parse(row.problems),
    warnings: JSON.parse(row.warnings),
    waiting: row.waiting === null ? undefined : JSON.parse(row.waiting),
  };
}

export function referenceOf({ owner, reference }: StoredBatch): OwnedReference | undefined {
  return owner === null || reference === null ? undefined : { ownerId: owner, reference };
}

/** What batches are kept in. */
export type BatchStorage = Pick<Catalog, "database" | "objects" | "outbox">;

/** Tells the webhook, in the transaction that ends the batch. */
export function announceEnd(
  outbox: Outbox,
  client: Client,
  batch: StoredBatch,
  problems?: readonly Problem[],
): Promise<void> {
  const { id, templateName: template, templateVersion: version, owner, total } = batch;
  const about = referenceOf(batch);
  const data = { id, template, version, owner, total, reference: about?.reference };
  // A problem's message may quote the data.
  if (problems) return outbox.add(client, "batch.failed", { ...data, code: problems[0]?.code }, about);
  return outbox.add(client, "batch.done", data, about);
}
