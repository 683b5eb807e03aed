import { RateLimiterMemory, type RateLimiterRes } from "rate-limiter-flexible";
import { HttpError } from "../http-error.js";

/** Counts one request of whoever has this id, and fails with HTTP 429 when it is one too many. */
export type RateLimit = (id: string) => Promise<void>;

/** `points` requests a minute, or any number for 0. `setting` names it in the refusal. */
export function rateLimit(points: number, setting: string): RateLimit {
  const limiter = new RateLimiterMemory({ points, duration: 60 });
  return async (id) => {
    if (points === 0) return;
    try {
      await limiter.consume(id);
    } catch (refusal) {
      const seconds = Math.ceil((refusal as RateLimiterRes).msBeforeNext / 1000);
      throw new HttpError(429, "LIMIT_EXCEEDED", `Too many requests: ${setting} is ${points}.`, seconds);
    }
  };
}
