// A worker never waits for a picture's host. It names the addresses that it lacks, and is given the task again.
import { DocgateError } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import { withPictureSource } from "../../pictures/fetch-picture.js";
import { fileOf, PictureCache, type Fetched } from "../../pictures/picture-cache.js";
import type { Reply } from "./messages.js";

export type GivenPictures = ReadonlyMap<string, Fetched>;

export interface Attempt {
  reply: Reply<unknown>;
  /** The addresses of all pictures that the task wanted. */
  addresses: string[];
}

/** The worker's side. A task that is given no pictures fetches its own. */
export async function attemptWith(
  given: GivenPictures | undefined,
  limits: Limits,
  task: () => Promise<Reply<unknown>>,
): Promise<Attempt> {
  if (!limits.pictureUrlPrefixes) return { reply: await task(), addresses: [] };
  if (!given) return { reply: await withPictureSource(new PictureCache(limits).source, task), addresses: [] };
  const addresses = new Set<string>();
  const reply = await withPictureSource(async (address) => {
    addresses.add(address);
    return fileOf(given.get(address) ?? { code: "UNAVAILABLE", message: "The picture is not fetched yet." });
  }, task);
  return { reply, addresses: [...addresses] };
}

/** The main thread's side. */
export class PictureSupply {
  /** Of the pictures that are fetched, and whose task has not ended. */
  #heldBytes = 0;

  constructor(
    private readonly limits: Limits,
    private readonly mostBytes: number,
  ) {}

  /** Repeats the attempt until it succeeds, or fails for another cause than a picture that it lacks. */
  async run<Outcome extends Attempt>(
    attempt: (given: GivenPictures) => Promise<Outcome>,
    shared?: PictureCache,
  ): Promise<Outcome> {
    if (!this.limits.pictureUrlPrefixes) return attempt(new Map());
    const cache = shared ?? new PictureCache(this.limits);
    const given = cache.all();
    let ownBytes = 0;
    const fetch = async (address: string): Promise<void> => {
      const fetched = await cache.get(address, given);
      const bytes = fetched instanceof Uint8Array ? fetched.length : 0;
      if (this.#heldBytes + bytes > this.mostBytes)
        throw new DocgateError("BUSY", "Too many fetched pictures wait for a worker. Try again shortly.");
      this.#heldBytes += bytes;
      ownBytes += bytes;
      given.set(address, fetched);
    };
    try {
      for (;;) {
        const outcome = await attempt(given);
        cache.markUsed(outcome.addresses);
        const lacking = outcome.addresses.filter((address) => !given.has(address));
        if ("result" in outcome.reply || lacking.length === 0) return outcome;
        const fetches = await Promise.allSettled(lacking.map(fetch));
        const failed = fetches.find((settled) => settled.status === "rejected");
        if (failed) throw failed.reason;
      }
    } finally {
      this.#heldBytes -= ownBytes;
    }
  }
}
