import { LeaseLost, type BatchLease } from "../../catalog/batches/batch-lease.js";
import { DiskFull } from "../../catalog/database/outage.js";
import type { DocgateError, Problem } from "../../errors/docgate-error.js";
import { pauseAfter, type Pauses } from "../../errors/retry.js";
import { isOutage } from "./record-problems.js";

const PAUSES: Pauses = { firstMs: 1000, longestMs: 30_000 };
const LONGEST_WAIT_MS = 24 * 60 * 60_000;
// The batch may itself hold the room that it waits for, and meanwhile no document can be stored.
const LONGEST_WAIT_FOR_ROOM_MS = 5 * 60_000;

const reasonOf = ({ message }: DocgateError): string => message.replace(/ Try again \w+\.$/, "");

/** Why the batch fails, once it has waited too long without progress. After `ttlMs`, expiry makes no more room. */
export function overdueProblem(lease: BatchLease, outage: DocgateError, ttlMs: number): Problem | undefined {
  const waitedMs = lease.waiting ? Date.now() - lease.waiting.since : 0;
  if (outage instanceof DiskFull && waitedMs > Math.min(ttlMs, LONGEST_WAIT_FOR_ROOM_MS))
    return { code: "LIMIT_EXCEEDED", message: "The zip does not fit: the database's disk is full." };
  if (waitedMs <= LONGEST_WAIT_MS) return undefined;
  return { code: "UNAVAILABLE", message: `The batch waited for a day without progress. ${reasonOf(outage)}` };
}

/** Notes what the batch waits for, and returns the pause before its job runs again. */
export async function waitOut(lease: BatchLease, outage: DocgateError): Promise<number> {
  const { since = Date.now(), failures = 0 } = lease.waiting ?? {};
  await lease.release({ reason: reasonOf(outage), since, failures: failures + 1 }).catch((error: unknown) => {
    // The database may be what is down, and the batch may have ended meanwhile.
    if (!isOutage(error) && !(error instanceof LeaseLost)) throw error;
  });
  return pauseAfter(outage, failures, PAUSES);
}
