import type { BatchStore } from "../../catalog/batches/batch-store.js";
import { BatchRunner, type RunnerParts } from "./batch-runner.js";

// Several run in turns, so that a short batch does not wait for a long one to end.
const BATCHES_AT_ONCE = 4;
const POLLS_PER_LEASE = 6;

/** Finds work for this server: new batches, and those whose server has gone. A batch's lease settles who runs it. */
export class BatchDispatcher {
  readonly #store: BatchStore;
  readonly #runner: BatchRunner;
  readonly #stop = new AbortController();
  readonly #running = new Map<string, Promise<void>>();
  #timer: NodeJS.Timeout | undefined;
  #looking: Promise<void> = Promise.resolve();
  #isLookDue = false;
  #hasFailed = false;

  constructor(private readonly parts: Omit<RunnerParts, "signal">) {
    this.#store = parts.store;
    this.#runner = new BatchRunner({ ...parts, signal: this.#stop.signal });
  }

  start(): void {
    this.#timer = setInterval(() => this.wake(), this.#store.leaseMs / POLLS_PER_LEASE).unref();
    this.wake();
  }

  /** Hands the running batches back after their current step. */
  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#stop.abort();
    await this.#looking;
    await Promise.all(this.#running.values());
  }

  get #hasRoom(): boolean {
    return this.#timer !== undefined && !this.#stop.signal.aborted && this.#running.size < BATCHES_AT_ONCE;
  }

  wake(): void {
    if (this.#isLookDue) return;
    this.#isLookDue = true;
    this.#looking = this.#looking.then(async () => {
      this.#isLookDue = false;
      try {
        if (this.#hasRoom) await this.#look();
        this.#hasFailed = false;
      } catch (error) {
        // Once for a whole outage.
        if (!this.#hasFailed) this.parts.onError(error as Error);
        this.#hasFailed = true;
      }
    });
  }

  async #look(): Promise<void> {
    for (const id of await this.#store.unattended()) {
      if (!this.#hasRoom) return;
      const lease = this.#running.has(id) ? undefined : await this.#store.claim(id);
      if (!lease) continue;
      const run = this.#runner.run(lease).then(() => {
        this.#running.delete(id);
        this.wake();
      });
      this.#running.set(id, run);
    }
  }
}
