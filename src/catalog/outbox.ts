import type { Client, Database } from "./database/database.js";
import type { WebhookEvent } from "./generated/sqlite/client.js";
import { createId } from "./ids.js";

export type { WebhookEvent };
export type EventType = "batch.done" | "batch.failed" | "template.published";

/** The events that wait to be sent to the webhook. */
export class Outbox {
  constructor(
    private readonly database: Database,
    readonly isOn: boolean,
  ) {}

  /** Call it in the transaction that makes the event true, so that neither is stored without the other. */
  async add(client: Client, type: EventType, data: object): Promise<void> {
    if (!this.isOn) return;
    const now = new Date();
    const payload = JSON.stringify({ type, timestamp: now, data });
    await client.webhookEvent.createMany({ data: { id: createId(), payload, dueAt: now } });
  }

  /** Some events that are due, oldest first. No other server gets them for `leaseMs`. */
  async claim(count: number, leaseMs: number): Promise<WebhookEvent[]> {
    const due = { dueAt: { lte: new Date() } };
    const found = await this.database.run((client) =>
      client.webhookEvent.findMany({ where: due, orderBy: { dueAt: "asc" }, take: count, select: { id: true } }),
    );
    if (found.length === 0) return [];
    return this.database.run((client) =>
      client.webhookEvent.updateManyAndReturn({
        where: { ...due, id: { in: found.map(({ id }) => id) } },
        data: { dueAt: new Date(Date.now() + leaseMs), attempts: { increment: 1 } },
      }),
    );
  }

  async postpone(id: string, delayMs: number): Promise<void> {
    const change = { where: { id }, data: { dueAt: new Date(Date.now() + delayMs) } };
    await this.database.run((client) => client.webhookEvent.updateMany(change));
  }

  async remove(id: string): Promise<void> {
    await this.database.run((client) => client.webhookEvent.deleteMany({ where: { id } }));
  }
}
