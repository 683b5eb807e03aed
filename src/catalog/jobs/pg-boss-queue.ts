import { setTimeout as sleep } from "node:timers/promises";
import PgBoss from "pg-boss";
import type { Client } from "../database/database.js";
import { rethrowOutage } from "../database/outage.js";
import { sha256 } from "../ids.js";
import { runJob, type Job, type JobHandler, type JobHandlers, type JobQueue, type QueueName } from "./job-queue.js";
import { BOSS, inSchema, SILENCE_SECONDS, type RunSql } from "./pg-boss-tables.js";

type TakenJob = PgBoss.JobWithMetadata<{ key: string }>;

interface Running {
  job: TakenJob;
  stop: AbortController;
  ended: Promise<void>;
}

const POLL_MS = 500;
const TOUCH_MS = (SILENCE_SECONDS * 1000) / 4;
const BOSS_OPTIONS = {
  schema: BOSS,
  migrate: false,
  schedule: false,
  maintenanceIntervalSeconds: 1,
  archiveCompletedAfterSeconds: 600,
  deleteAfterDays: 1,
};
// pg-boss 10, the last for Node 20, can neither extend a job's time nor choose the pause before its next run.
const TOUCH = `UPDATE ${BOSS}.job SET started_on = now(), retry_delay = $4
  WHERE name = $1 AND id = $2 AND state = 'active' AND retry_count = $3 RETURNING id`;

/** pg-boss skips a job whose id it has. */
const idOf = (key: string): string => sha256(Buffer.from(key)).slice(0, 32);

/**
 * Jobs that all processes of a PostgreSQL catalog share. It fetches them itself, since pg-boss's `work` gives up on a
 * job that outlasts its expiry, and lets a process that only seemed dead complete the job of its successor.
 */
export class PgBossQueue implements JobQueue {
  readonly #db: PgBoss.Db;
  readonly #boss: PgBoss;
  readonly #running = new Set<Running>();
  #taking: Promise<void> | undefined;
  #pause = new AbortController();
  #isStopped = false;
  #hasFailed = false;

  constructor(
    private readonly schema: string,
    run: RunSql,
    private readonly onError?: (error: Error) => void,
  ) {
    this.#db = inSchema(schema, async (text, values) => {
      const result = await run(text, values).catch(rethrowOutage);
      this.#hasFailed = false;
      return result;
    });
    this.#boss = new PgBoss({ ...BOSS_OPTIONS, db: this.#db });
    this.#boss.on("error", this.#report);
  }

  async send(name: QueueName, jobs: readonly Job[], transaction?: Client): Promise<void> {
    if (jobs.length === 0) return;
    const inTransaction: RunSql = async (text, values = []) => ({
      rows: await transaction!.$queryRawUnsafe<unknown[]>(text, ...values),
    });
    const rows = jobs.map(({ key, delayMs = 0, priority }) => {
      return { id: idOf(key), name, data: { key }, priority, startAfter: `${delayMs} milliseconds` };
    });
    await this.#boss.insert(rows, { db: transaction ? inSchema(this.schema, inTransaction) : this.#db });
    this.#pause.abort();
  }

  async cancel(name: QueueName, key: string): Promise<void> {
    await this.#boss.cancel(name, idOf(key));
  }

  async start(handlers: JobHandlers): Promise<void> {
    await this.#boss.start();
    this.#taking = this.#takeJobs(handlers);
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#pause.abort();
    await this.#taking;
    for (const { stop } of this.#running) stop.abort();
    await Promise.all([...this.#running].map(({ ended }) => ended));
    await this.#boss.stop({ graceful: false });
  }

  async #takeJobs(handlers: JobHandlers): Promise<void> {
    while (!this.#isStopped) {
      this.#pause = new AbortController();
      for (const [name, handler] of Object.entries(handlers)) {
        const batchSize = handler.atOnce - [...this.#running].filter(({ job }) => job.name === name).length;
        if (this.#isStopped || batchSize === 0 || handler.isFree?.() === false) continue;
        const jobs = await this.#boss.fetch<{ key: string }>(name, { batchSize, includeMetadata: true });
        for (const job of jobs) this.#begin(job, handler);
      }
      await sleep(POLL_MS, undefined, { signal: this.#pause.signal }).catch(() => {});
    }
  }

  #begin(job: TakenJob, handler: JobHandler): void {
    const stop = new AbortController();
    const ended = this.#run(job, handler, stop)
      .catch(this.#report)
      .finally(() => {
        this.#running.delete(running);
        this.#pause.abort();
      });
    const running = { job, stop, ended };
    this.#running.add(running);
  }

  /** A job that cannot be settled expires, and so runs again. */
  async #run(job: TakenJob, handler: JobHandler, stop: AbortController): Promise<void> {
    let touching: Promise<unknown> | undefined;
    const heartbeat = setInterval(() => {
      touching ??= this.#touch(job)
        .then((isOurs) => isOurs || stop.abort(), this.#report)
        .finally(() => {
          touching = undefined;
        });
    }, TOUCH_MS);
    const outcome = await runJob(handler, job.data.key, stop.signal);
    clearInterval(heartbeat);
    await touching;
    if (!(await this.#touch(job, outcome?.againInMs))) return;
    if (outcome) await this.#boss.fail(job.name, job.id, outcome);
    else await this.#boss.complete(job.name, job.id);
  }

  /** Starts the job's time anew. False when it was cancelled, or has gone to another process. */
  async #touch({ name, id, retryCount }: TakenJob, againInMs = 0): Promise<boolean> {
    const { rows } = await this.#db.executeSql(TOUCH, [name, id, retryCount, Math.ceil(againInMs / 1000)]);
    return rows.length > 0;
  }

  /** Once for a whole outage. */
  readonly #report = (error: Error): void => {
    if (!this.#hasFailed && !this.#isStopped) this.onError?.(error);
    this.#hasFailed = true;
  };
}
