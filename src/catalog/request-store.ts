import type { KeyedRequest } from "./generated/sqlite/client.js";
import type { Database } from "./database/database.js";
import { errorCodes } from "./database/outage.js";
import type { DocumentStore } from "./document-store.js";
import type { Erasure, OwnedReference } from "./reference.js";

export type { KeyedRequest };

const SWEPT_ROWS = 500;
const ALREADY_THERE = "P2002";

/** The requests that came with an Idempotency-Key. One that is still running expires soon, unless it is renewed. */
export class RequestStore {
  constructor(
    private readonly database: Database,
    private readonly documents: DocumentStore,
  ) {}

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

  /** Call it before the answer is stored, so that there is never an answer that `erase` cannot find. */
  async noteReferences(
    { id: requestId, answerId }: KeyedRequest,
    references: readonly OwnedReference[],
    expiresAt: Date,
  ): Promise<void> {
    const distinct = new Map(references.map((owned) => [JSON.stringify([owned.ownerId, owned.reference]), owned]));
    const data = [...distinct.values()].map((owned) => ({ ...owned, requestId, answerId, expiresAt }));
    if (data.length > 0) await this.database.run((client) => client.answerReference.createMany({ data }));
  }

  /** Deletes the answers that tell of a reference. A retry of their requests then runs anew. */
  async erase(where: Erasure): Promise<void> {
    for (const noted of await this.database.run((client) => client.answerReference.findMany({ where }))) {
      const { requestId, answerId, ownerId, reference } = noted;
      await this.remove({ id: requestId, answerId });
      await this.documents.delete({ id: answerId });
      await this.database.run((client) =>
        client.answerReference.deleteMany({ where: { reference, ownerId, answerId } }),
      );
    }
  }

  /** Gives an answered request's id to its retry. False when another retry was first. */
  async takeOver({ id, answerId }: KeyedRequest, retry: KeyedRequest): Promise<boolean> {
    const change = { where: { id, answerId }, data: retry };
    return (await this.database.run((client) => client.keyedRequest.updateMany(change))).count > 0;
  }

  async remove({ id, answerId }: Pick<KeyedRequest, "id" | "answerId">): Promise<void> {
    await this.database.run((client) => client.keyedRequest.deleteMany({ where: { id, answerId } }));
  }

  /** True when there may be more. */
  sweep(now = new Date()): Promise<boolean> {
    const expired = { where: { expiresAt: { lte: now } }, limit: SWEPT_ROWS };
    return this.database.run(async (client) => {
      const requests = await client.keyedRequest.deleteMany(expired);
      const references = await client.answerReference.deleteMany(expired);
      return requests.count + references.count >= SWEPT_ROWS;
    });
  }
}
