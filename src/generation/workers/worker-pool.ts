import { setImmediate } from "node:timers/promises";
import { MessagePort } from "node:worker_threads";
import pLimit from "p-limit";
import { Piscina } from "piscina";
import "sharp";
import { DocgateError } from "../../errors/docgate-error.js";
import { DEFAULT_LIMITS, limitExceeded } from "../../errors/limits.js";
import { fromReply, type Reply, type WorkerData } from "./messages.js";
import type { Jobs } from "./worker.js";

export interface WorkerSettings {
  threads: number;
  /** How many jobs may wait for a thread. */
  queue: number;
  /** The heap of one thread. */
  memoryBytes: number;
}

export type RunJob = <Name extends keyof Jobs>(
  name: Name,
  input: Parameters<Jobs[Name]>[0],
  timeoutMs?: number,
) => ReturnType<Jobs[Name]>;

const MB = 1024 * 1024;
const IDLE_MS = 10 * 60_000;
// The engine watches the clock too, and stopping by itself saves the thread and its cache.
const GRACE_MS = 250;

// A thread cannot load TypeScript, so tests of the sources use the built file too.
const WORKER = new URL("../../../dist/generation/workers/worker.js", import.meta.url).href;

/** Threads with caps on time and memory, behind a bounded queue. */
export class WorkerPool {
  private readonly piscina: Piscina;
  private readonly seats = pLimit(this.settings.threads);
  private readonly clocks = new Map<number, () => void>();
  private tickets = 0;

  constructor(
    private readonly settings: WorkerSettings,
    private readonly data: WorkerData,
    private readonly onError: (error: Error) => void,
    /** Ends the job that is running. */
    private readonly signal?: AbortSignal,
  ) {
    this.piscina = new Piscina({
      filename: WORKER,
      execArgv: [],
      minThreads: 1,
      maxThreads: settings.threads,
      idleTimeout: IDLE_MS,
      recordTiming: false,
      resourceLimits: { maxOldGenerationSizeMb: Math.ceil(settings.memoryBytes / MB) },
      workerData: data,
    });
    this.piscina.on("error", onError);
    this.piscina.on("message", (ticket: number) => this.clocks.get(ticket)?.());
  }

  get queued(): number {
    return this.seats.pendingCount;
  }

  get mostThreads(): number {
    return this.settings.threads;
  }

  get threads(): number {
    return this.piscina.threads.length;
  }

  /** Waits for a free thread, so that `work` loads nothing large while it queues. It may run one job at a time. */
  async reserve<Result>(work: (run: RunJob) => Promise<Result>): Promise<Result> {
    const { threads, queue } = this.settings;
    if (this.seats.activeCount + this.queued < threads + queue) return this.seats(work, this.run as RunJob);
    throw new DocgateError("BUSY", `The server is busy: WORKER_QUEUE is ${queue}. Try again shortly.`);
  }

  /** Runs long work in a thread that is started for it, and so holds up no other. The signal ends it at once. */
  async apart<Result>(work: (run: RunJob) => Promise<Result>, signal: AbortSignal): Promise<Result> {
    const own = new WorkerPool({ ...this.settings, threads: 1 }, this.data, this.onError, signal);
    try {
      return await own.reserve(work);
    } finally {
      await own.close();
    }
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }

  private readonly run = async (job: string, input: object, timeoutMs?: number): Promise<unknown> => {
    // Copying large input to a thread takes a while, so other work goes first.
    await setImmediate();
    const { limits } = this.data;
    const ticket = this.tickets++;
    const stop = new AbortController();
    // Starting a thread and compiling get their own time, so that a tight limit on documents does not refuse them.
    let [what, allowedMs] = ["Reading the template", Math.max(limits.renderMs, DEFAULT_LIMITS.renderMs)];
    let timer = setTimeout(() => stop.abort(), allowedMs);
    this.clocks.set(ticket, () => {
      clearTimeout(timer);
      [what, allowedMs] = ["The document", timeoutMs ?? limits.renderMs];
      timer = setTimeout(() => stop.abort(), Math.min(allowedMs + GRACE_MS, 2 ** 31 - 1));
    });
    try {
      const transferList = Object.values(input).filter((value) => value instanceof MessagePort);
      const reply: Reply<unknown> = await this.piscina.run(
        { ticket, job, input },
        { signal: this.signal ? AbortSignal.any([stop.signal, this.signal]) : stop.signal, transferList },
      );
      return fromReply(reply);
    } catch (error) {
      if (stop.signal.aborted) throw limitExceeded(limits, "renderMs", `${what} takes too long`);
      if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      const setting = `MAX_WORKER_MEMORY_BYTES is ${this.settings.memoryBytes}`;
      throw new DocgateError("LIMIT_EXCEEDED", `${what} needs too much memory: ${setting}.`);
    } finally {
      clearTimeout(timer);
      this.clocks.delete(ticket);
    }
  };
}
