interface Sweepable {
  /** Does a little. True when there may be more. */
  sweep(): Promise<boolean>;
}

const LONGEST_PAUSE_MS = 10_000;

/** Deletes what has expired until it is stopped. Several servers may sweep at once. */
export class Sweeper {
  private readonly timer: NodeJS.Timeout;
  private sweeping?: Promise<void>;
  private isStopped = false;

  constructor(
    private readonly stores: readonly Sweepable[],
    ttlMs: number,
    private readonly onError: (error: Error) => void,
  ) {
    this.timer = setInterval(() => this.start(), Math.min(ttlMs, LONGEST_PAUSE_MS)).unref();
    this.start();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    clearInterval(this.timer);
    await this.sweeping;
  }

  private start(): void {
    this.sweeping ??= this.sweep().finally(() => {
      this.sweeping = undefined;
    });
  }

  private async sweep(): Promise<void> {
    for (const store of this.stores) {
      try {
        while (!this.isStopped && (await store.sweep()));
      } catch (error) {
        this.onError(error as Error);
      }
    }
  }
}
