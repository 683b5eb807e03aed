import type { Database } from "./database/database.js";
import { errorCodes } from "./database/outage.js";
import type { KeyedRequest } from "./generated/sqlite/client.js";

export type { KeyedRequest };

const SWEPT_ROWS = 500;
const ALREADY_THERE = "P2002";

/** The requests that came with an Idempotency-Key. One that is still running expires soon, unless it is renewed. */
export class RequestStore {
  constructor(private readonly database: Database) {}

  /** Gives whichever request holds the id afterwards: this one, or an earlier one. */
  async claim(request: KeyedRequest): Promise<KeyedRequest> {
    const { id } = request;
    for (;;) {
      const holder = await this.database.run((client) => client.keyedRequest.findUnique({ where: { id } }));
      if (holder && holder.expiresAt > new Date()) return holder;
      try {
        const expired = { where: { id, expiresAt: { lte: new Date() } } };
        if (holder) await this.database.run((client) => client.keyedRequest.deleteMany(expired));
        return await this.database.run((client) => client.keyedRequest.create({ data: request }));
      } catch (error) {
        if (!errorCodes(error).includes(ALREADY_THERE)) throw error;
      }
    }
  }

  /** Does nothing once the request has its answer, or has lost its id to a retry. */
  async update({ id, answerId }: KeyedRequest, data: { expiresAt: Date; isAnswered?: true }): Promise<void> {
    const where = { id, answerId, isAnswered: false };
    await this.database.run((client) => client.keyedRequest.updateMany({ where, data }));
  }

  /** Gives an answered request's id to its retry. False when another retry was first. */
  async takeOver({ id, answerId }: KeyedRequest, retry: KeyedRequest): Promise<boolean> {
    const change = { where: { id, answerId }, data: retry };
    return (await this.database.run((client) => client.keyedRequest.updateMany(change))).count > 0;
  }

  async remove({ id, answerId }: KeyedRequest): Promise<void> {
    await this.database.run((client) => client.keyedRequest.deleteMany({ where: { id, answerId } }));
  }

  /** True when there may be more. */
  async sweep(now = new Date()): Promise<boolean> {
    const expired = { where: { expiresAt: { lte: now } }, limit: SWEPT_ROWS };
    return (await this.database.run((client) => client.keyedRequest.deleteMany(expired))).count === SWEPT_ROWS;
  }
}
