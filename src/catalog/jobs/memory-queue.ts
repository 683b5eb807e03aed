import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import { runJob, type Job, type JobHandler, type JobHandlers, type JobQueue, type QueueName } from "./job-queue.js";

interface Lane {
  handler: JobHandler;
  queue: PQueue;
  /** The jobs that wait or run, by key. */
  jobs: Map<string, AbortController>;
}

/** The jobs of the one process that serves SQLite. Those sent before its start are found by the first sweep. */
export class MemoryQueue implements JobQueue {
  readonly #lanes = new Map<string, Lane>();

  /** SQLite runs one piece of work at a time, so a job's first query waits for the transaction that sent it. */
  async send(queue: QueueName, jobs: readonly Job[]): Promise<void> {
    const lane = this.#lanes.get(queue);
    for (const job of jobs) {
      if (lane && !lane.jobs.has(job.key)) void this.#runUntilDone(lane, job);
    }
  }

  async cancel(queue: QueueName, key: string): Promise<void> {
    this.#lanes.get(queue)?.jobs.get(key)?.abort();
  }

  async start(handlers: JobHandlers): Promise<void> {
    for (const [name, handler] of Object.entries(handlers))
      this.#lanes.set(name, { handler, queue: new PQueue({ concurrency: handler.atOnce }), jobs: new Map() });
  }

  async stop(): Promise<void> {
    const lanes = [...this.#lanes.values()];
    this.#lanes.clear();
    for (const { jobs } of lanes) jobs.forEach((job) => job.abort());
    await Promise.all(lanes.map(({ queue }) => queue.onIdle()));
  }

  async #runUntilDone({ handler, queue, jobs }: Lane, { key, delayMs = 0, priority = 0 }: Job): Promise<void> {
    const stop = new AbortController();
    const { signal } = stop;
    jobs.set(key, stop);
    let pauseMs: number | undefined = delayMs;
    while (pauseMs !== undefined && !signal.aborted) {
      if (pauseMs > 0) await sleep(pauseMs, undefined, { signal, ref: false }).catch(() => {});
      const outcome = await queue.add(async () => (signal.aborted ? undefined : runJob(handler, key, signal)), {
        priority,
      });
      pauseMs = outcome?.againInMs;
    }
    jobs.delete(key);
  }
}
