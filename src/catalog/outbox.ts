import type { WebhookEvent } from "./generated/sqlite/client.js";
import type { Client, Database } from "./database/database.js";
import { createId } from "./ids.js";
import type { Erasure, OwnedReference } from "./reference.js";

export type { WebhookEvent };
export type EventType = "batch.done" | "batch.failed" | "form.submitted" | "template.published";

const JOBS_AT_ONCE = 1000;

/** The events that wait to be sent to the webhook. */
export class Outbox {
  constructor(
    private readonly database: Database,
    readonly isOn: boolean,
  ) {}

  /**
   * Call it in the transaction that makes the event true, so that neither is stored without the other. Erasing the
   * reference that it is `about` deletes it.
   */
  async add(client: Client, type: EventType, data: object, about?: OwnedReference): Promise<void> {
    if (!this.isOn) return;
    const now = new Date();
    const payload = JSON.stringify({ type, timestamp: now, data });
    const id = createId();
    await client.webhookEvent.createMany({ data: { id, payload, dueAt: now, ...about } });
    await this.database.jobs.send("webhook", [{ key: id }], client);
  }

  /** Makes sure that the events which are due within `soonMs` have a job. */
  async sendJobs(soonMs: number): Promise<void> {
    if (!this.isOn) return;
    const where = { dueAt: { lte: new Date(Date.now() + soonMs) } };
    const events = await this.database.run((client) =>
      client.webhookEvent.findMany({ where, orderBy: { dueAt: "asc" }, take: JOBS_AT_ONCE, omit: { payload: true } }),
    );
    const jobs = events.map(({ id, dueAt }) => ({ key: id, delayMs: Math.max(0, dueAt.getTime() - Date.now()) }));
    await this.database.jobs.send("webhook", jobs);
  }

  find(id: string): Promise<WebhookEvent | null> {
    return this.database.run((client) => client.webhookEvent.findUnique({ where: { id } }));
  }

  /** Counts a failed attempt, and notes when the next is due. */
  async postpone(id: string, delayMs: number): Promise<void> {
    const data = { dueAt: new Date(Date.now() + delayMs), attempts: { increment: 1 } };
    await this.database.run((client) => client.webhookEvent.updateMany({ where: { id }, data }));
  }

  async erase(where: Erasure): Promise<void> {
    await this.database.run((client) => client.webhookEvent.deleteMany({ where }));
  }

  async remove(id: string): Promise<void> {
    await this.database.run((client) => client.webhookEvent.deleteMany({ where: { id } }));
  }
}
