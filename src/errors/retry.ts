import { DelegateBackoff, halfJitterGenerator, handleWhen, retry } from "cockatiel";
import { DocgateError } from "./docgate-error.js";

/** Each pause is twice as long as the one before, and up to half of it is taken off at random. */
export interface Pauses {
  firstMs: number;
  longestMs: number;
}

const WITHIN_A_REQUEST: Pauses = { firstMs: 100, longestMs: 2000 };
const RETRIES = 5;
const LONGEST_RETRY_AFTER_MS = 60 * 60_000;

/** A failure of another service that may be over in a moment. */
export class PassingFailure extends DocgateError {
  constructor(
    message: string,
    /** How long the service asked to be left alone. */
    readonly retryAfterMs = 0,
  ) {
    super("UNAVAILABLE", message);
  }
}

/** Whether the same HTTP request may get another answer later. */
export function isPassing(status: number): boolean {
  return status === 408 || status === 429 || status >= 500;
}

/** The header holds seconds or a date. */
export function retryAfterMs({ headers }: Response): number {
  const value = headers.get("retry-after") ?? "";
  const ms = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return ms > 0 ? Math.min(ms, LONGEST_RETRY_AFTER_MS) : 0;
}

/** The pause after `error`, which has followed so many `earlier` failures in a row. */
export function pauseAfter(error: unknown, earlier: number, { firstMs, longestMs }: Pauses): number {
  const options = { initialDelay: firstMs, maxDelay: longestMs, exponent: 2, generator: halfJitterGenerator };
  const [ms] = halfJitterGenerator(earlier, options);
  return Math.max(ms, error instanceof PassingFailure ? error.retryAfterMs : 0);
}

const policy = retry(
  handleWhen((error) => error instanceof PassingFailure && error.retryAfterMs <= WITHIN_A_REQUEST.longestMs),
  {
    maxAttempts: RETRIES,
    backoff: new DelegateBackoff(({ attempt, result }) =>
      pauseAfter("error" in result && result.error, attempt - 1, WITHIN_A_REQUEST),
    ),
  },
);

/** Tries again after a `PassingFailure`, for the few seconds that a request can wait. A job goes on by `pauseAfter`. */
export function withRetries<Result>(work: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
  return policy.execute(work, signal);
}
