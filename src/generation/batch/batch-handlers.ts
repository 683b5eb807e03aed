import pLimit from "p-limit";
import { LeaseLost } from "../../catalog/batches/batch-lease.js";
import type { JobHandler, JobHandlers } from "../../catalog/jobs/job-queue.js";
import { DocgateError } from "../../errors/docgate-error.js";
import { BatchRunner, type RunnerParts } from "./batch-runner.js";
import { BatchWork } from "./batch-work.js";
import { helpWithSlice } from "./slices/help-with-slice.js";

// Several run in turns, so that a short batch does not wait for a long one to end.
const BATCHES_AT_ONCE = 4;

/** The jobs of batches. A process that runs none helps with the slices of others. */
export function batchHandlers(shared: Omit<RunnerParts, "signal" | "turns">): JobHandlers {
  const { store, onError } = shared;
  const parts = { ...shared, turns: { thread: pLimit(1), converter: pLimit(1) } };
  let running = 0;
  let helpsFrom = 0;

  const batch: JobHandler = {
    atOnce: BATCHES_AT_ONCE,
    onError,
    async run(id, signal) {
      running++;
      try {
        const lease = await store.claim(id);
        // A server may have stopped before it deleted the records of a finished batch, with their passwords.
        while (!lease && (await store.shrink(id, { keepZip: true })));
        return await (lease && new BatchRunner({ ...parts, signal }, new BatchWork({ ...parts, signal })).run(lease));
      } finally {
        running--;
      }
    },
  };

  const slice: JobHandler = {
    atOnce: 1,
    onError,
    isFree: () => running === 0 && Date.now() >= helpsFrom,
    async run(id, signal) {
      try {
        await helpWithSlice(id, store, new BatchWork({ ...parts, signal }));
      } catch (error) {
        if (error instanceof LeaseLost || signal.aborted) return;
        // The cause may be this server's own, such as a missing LibreOffice.
        helpsFrom = Date.now() + store.leaseMs;
        if (!(error instanceof DocgateError)) onError(error as Error);
      }
    },
  };
  return { batch, slice };
}
