import type { Catalog } from "../catalog/catalog.js";
import type { Batches } from "./batch/batches.js";
import { sweepHandler, type Chore } from "./sweep-handler.js";
import type { WebhookOptions } from "./webhook-sender.js";

export interface JobOptions {
  catalog: Catalog;
  batches?: Batches;
  webhook?: WebhookOptions;
  /** How long documents and batches are kept. */
  ttlMs: number;
  /** Hears of failures that no request is waiting for. */
  onError: (error: Error, part: string) => void;
}

const LONGEST_SWEEP_PAUSE_MS = 10_000;

/** Begins to take jobs in this process. `catalog.database.jobs.stop` ends that. */
export async function startJobs({ catalog, batches, webhook, ttlMs, onError }: JobOptions): Promise<void> {
  const { database, outbox, documents, formLinks, requests, objects } = catalog;
  const pauseMs = Math.min(ttlMs, LONGEST_SWEEP_PAUSE_MS);
  const chores: Chore[] = [
    // Work has no job after a restart on SQLite, or when an earlier release stored it.
    async () => batches?.store.sendJobs(),
    () => outbox.sendJobs(LONGEST_SWEEP_PAUSE_MS),
    () => documents.sweep(),
    () => formLinks.sweep(),
    () => requests.sweep(),
    async () => batches?.store.sweep(),
    () => objects.sweep(),
    async () => database.reclaim?.(),
  ];
  const handlers = {
    ...batches?.handlers,
    sweep: sweepHandler(chores, pauseMs, (error) => onError(error, "a background task")),
  };
  if (webhook) {
    const { WebhookSender } = await import("./webhook-sender.js");
    handlers.webhook = new WebhookSender(outbox, webhook, (error) => onError(error, "a webhook"));
  }
  await database.jobs.start(handlers);
  await database.jobs.send("sweep", [{ key: "catalog" }]);
}
