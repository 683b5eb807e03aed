import type { Prisma } from "../generated/sqlite/client.js";

export const QUEUES = ["batch", "slice", "webhook", "sweep"] as const;
export type QueueName = (typeof QUEUES)[number];

/** A job only names its work. The catalog holds the rest, so a job may run twice, or be lost and sent again. */
export interface Job {
  key: string;
  delayMs?: number;
  /** The highest goes first. */
  priority?: number;
}

/** Nothing once the job is done. */
export type Outcome = { againInMs: number } | void;

export interface JobHandler {
  /** How many jobs one process runs together. */
  atOnce: number;
  /** While it returns false, the jobs are left to other processes. */
  isFree?(): boolean;
  /** The signal aborts when the process stops, or the job is cancelled or has gone to another process. */
  run(key: string, signal: AbortSignal): Promise<Outcome>;
  /** Hears of what `run` throws. The job then runs again. */
  onError(error: Error): void;
}

export type JobHandlers = Partial<Record<QueueName, JobHandler>>;

export interface JobQueue {
  /** Skips a job whose key is waiting or running. With `transaction`, a job does not run before that has ended. */
  send(queue: QueueName, jobs: readonly Job[], transaction?: Prisma.TransactionClient): Promise<void>;
  cancel(queue: QueueName, key: string): Promise<void>;
  /** Begins to take jobs in this process. */
  start(handlers: JobHandlers): Promise<void>;
  /** Aborts the running jobs, and waits for them to end. */
  stop(): Promise<void>;
}

const AFTER_ERROR_MS = 5000;

export async function runJob(handler: JobHandler, key: string, signal: AbortSignal): Promise<Outcome> {
  try {
    return await handler.run(key, signal);
  } catch (error) {
    if (signal.aborted) return { againInMs: 0 };
    handler.onError(error as Error);
    return { againInMs: AFTER_ERROR_MS };
  }
}
