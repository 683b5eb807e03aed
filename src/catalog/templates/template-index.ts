import { setTimeout } from "node:timers/promises";
import { THE_STATE } from "../catalog-state.js";
import type { Database } from "../database/database.js";
import { stemOf } from "./derived-names.js";
import type { TemplateHead } from "./template-head.js";
import { byName } from "./template-version.js";

/**
 * How long a reading of the catalog's revision is trusted. Whoever replaces or deletes a template waits this long
 * before saying so, and a name that is not known is looked up afresh. So no process is ever seen to be stale, and
 * none needs a message from another. Releases that share a database must agree on this figure.
 */
const LEASE_MS = 100;

export async function outwaitLeases(): Promise<void> {
  // A timer may fire a little early.
  await setTimeout(LEASE_MS + 2);
}

/** The heads of all templates, held in memory. */
export abstract class TemplateIndex {
  private readonly byStem = new Map<string, TemplateHead>();
  private sorted?: TemplateHead[];
  private revision = -1;
  private readAt = -Infinity;
  private reading?: Promise<void>;

  constructor(protected readonly database: Database) {}

  protected abstract onDeletion(): void;

  /** The template whose derived names have this stem. */
  async headByStem(stem: string): Promise<TemplateHead | undefined> {
    await (this.byStem.has(stem) ? this.holdLease() : this.refresh());
    return this.byStem.get(stem);
  }

  /** By name. */
  async list(): Promise<readonly TemplateHead[]> {
    await this.refresh();
    this.sorted ??= [...this.byStem.values()].sort(byName);
    return this.sorted;
  }

  /** Sees every change that was committed before the call. */
  refresh(): Promise<void> {
    return this.readSince(performance.now());
  }

  /** Sees every replacement and deletion that was acknowledged before the call. */
  protected holdLease(): Promise<void> | undefined {
    const now = performance.now();
    if (now - this.readAt >= LEASE_MS) return this.readSince(now - LEASE_MS);
    // Renewed early, so that steady traffic never waits. If this fails, the lease runs out and a request reports it.
    if (now - this.readAt >= LEASE_MS / 2 && !this.reading) this.refresh().catch(() => {});
    return undefined;
  }

  private async readSince(time: number): Promise<void> {
    while (this.readAt < time) {
      this.reading ??= this.readHeads().finally(() => {
        this.reading = undefined;
      });
      await this.reading;
    }
  }

  private async readHeads(): Promise<void> {
    const startedAt = performance.now();
    const select = { revision: true, lastDeletion: true } as const;
    const state = await this.database.run((client) => client.catalogState.findUniqueOrThrow({ ...THE_STATE, select }));
    if (state.revision !== this.revision) {
      // A revision goes back when the database is restored from a backup.
      const isPartial = state.revision > this.revision && state.lastDeletion <= this.revision;
      const where = isPartial ? { revision: { gt: this.revision } } : {};
      const rows = await this.database.run((client) => client.template.findMany({ where }));
      if (!isPartial) {
        this.byStem.clear();
        this.onDeletion();
      }
      for (const { name, variants } of rows) this.byStem.set(stemOf(name), { name, variants: JSON.parse(variants) });
      this.sorted = undefined;
      this.revision = state.revision;
    }
    this.readAt = startedAt;
  }
}
