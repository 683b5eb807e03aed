import { LRUCache } from "lru-cache";
import { DocgateError, type ErrorCode } from "../errors/docgate-error.js";
import type { Limits } from "../errors/limits.js";
import { fetchFromHost, type PictureSource } from "./fetch-picture.js";

/** A picture's file, or why its address gives none. It can be sent to a thread. */
export type Fetched = Uint8Array | { code: ErrorCode; message: string };

// Enough for the logos and signatures that records share, and little enough to send along with each step of a batch.
const MOST_PICTURES = 64;
const MOST_BYTES = 16 * 1024 * 1024;

export function fileOf(fetched: Fetched): Uint8Array {
  if (fetched instanceof Uint8Array) return fetched;
  throw new DocgateError(fetched.code, fetched.message);
}

/** The pictures that one batch has used last. */
export class PictureCache {
  readonly #known = new LRUCache<string, Fetched>({
    max: MOST_PICTURES,
    maxSize: MOST_BYTES,
    sizeCalculation: (fetched) => 1 + (fetched instanceof Uint8Array ? fetched.length : 0),
  });

  constructor(private readonly limits: Limits) {}

  readonly source: PictureSource = async (address, document) => fileOf(await this.get(address, document));

  /** Throws only when the host is unavailable. */
  async get(address: string, document: object): Promise<Fetched> {
    const known = this.#known.get(address);
    if (known) return known;
    const fetched = await fetchFromHost(address, this.limits, document).catch((error: unknown) => {
      if (!(error instanceof DocgateError) || error.code === "UNAVAILABLE") throw error;
      return { code: error.code, message: error.message };
    });
    this.#known.set(address, fetched);
    return fetched;
  }

  all(): Map<string, Fetched> {
    return new Map(this.#known.entries());
  }

  /** Keeps them longer than the others. */
  markUsed(addresses: readonly string[]): void {
    for (const address of addresses) this.#known.get(address);
  }
}
