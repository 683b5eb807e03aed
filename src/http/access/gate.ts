import type { IncomingMessage } from "node:http";
import { RateLimiterMemory, type RateLimiterRes } from "rate-limiter-flexible";
import type { Principal } from "../../catalog/principal.js";
import type { Settings } from "../../settings/settings.js";
import type { Exchange } from "../exchange.js";
import { HttpError } from "../http-error.js";
import { LOCAL, type Identities } from "./credentials.js";

const DEFAULT_REQUESTS_PER_MINUTE = 60_000;

/** Admits a request by its headers alone, so that nothing is read from a stranger. */
export type Gate = (exchange: Exchange) => Promise<Principal>;

/** Any page can make a browser send a GET, with its cookies and from its machine, but not with a header of the page's. */
function isPlantedGet({ method, headers }: IncomingMessage, corsOrigins: readonly string[]): boolean {
  if (method === "POST" || /^Bearer /i.test(headers.authorization ?? "")) return false;
  const isForeign = headers["sec-fetch-site"] === "cross-site" || headers["sec-fetch-site"] === "same-site";
  return isForeign && !corsOrigins.includes(headers.origin ?? "");
}

export function createGate({ requestsPerMinute, corsOrigins }: Settings, credentials: Identities): Gate {
  const points = requestsPerMinute ?? DEFAULT_REQUESTS_PER_MINUTE;
  const limiter = new RateLimiterMemory({ points, duration: 60 });

  return async (exchange) => {
    if (isPlantedGet(exchange.request, corsOrigins)) {
      throw new HttpError(
        403,
        "FORBIDDEN",
        "A page of another origin may not send this request. Add it to CORS_ORIGINS.",
      );
    }
    const principal = await credentials.identify(exchange.request);
    exchange.principal = principal.id;
    if (points === 0 || (principal === LOCAL && requestsPerMinute === undefined)) return principal;
    try {
      await limiter.consume(principal.id);
    } catch (refusal) {
      const seconds = Math.ceil((refusal as RateLimiterRes).msBeforeNext / 1000);
      throw new HttpError(429, "LIMIT_EXCEEDED", `Too many requests: MAX_REQUESTS_PER_MINUTE is ${points}.`, seconds);
    }
    return principal;
  };
}
