import type { IncomingMessage } from "node:http";
import type { FormLinkStore } from "../../catalog/form-link-store.js";
import type { Principal } from "../../catalog/principal.js";
import type { Settings } from "../../settings/settings.js";
import type { Exchange } from "../exchange.js";
import { HttpError } from "../http-error.js";
import { LOCAL, type Identities } from "./credentials.js";
import { createLinkGate, linkTokenOf, type LinkGate } from "./link-gate.js";
import { rateLimit } from "./rate-limit.js";

const DEFAULT_REQUESTS_PER_MINUTE = 60_000;

/** Admits a request by its headers alone, so that nothing is read from a stranger. */
export type Gate = (exchange: Exchange) => Promise<Principal>;

/** Any page can make a browser send a GET, with its cookies and from its machine, but not with a header of the page's. */
function isPlantedGet({ method, headers }: IncomingMessage, corsOrigins: readonly string[]): boolean {
  if (method === "POST" || /^Bearer /i.test(headers.authorization ?? "")) return false;
  const isForeign = headers["sec-fetch-site"] === "cross-site" || headers["sec-fetch-site"] === "same-site";
  return isForeign && !corsOrigins.includes(headers.origin ?? "");
}

export interface Gates {
  /** Refuses the token of a form link, so a route is closed to it unless it asks `admitLink` first. */
  admit: Gate;
  admitLink: LinkGate;
}

export function createGates(settings: Settings, credentials: Identities, formLinks: FormLinkStore): Gates {
  const { requestsPerMinute, corsOrigins } = settings;
  const limit = rateLimit(requestsPerMinute ?? DEFAULT_REQUESTS_PER_MINUTE, "MAX_REQUESTS_PER_MINUTE");

  const admit: Gate = async (exchange) => {
    if (linkTokenOf(exchange.request)) {
      throw new HttpError(403, "FORBIDDEN", "A form link allows form and submitForm at /graphql, and nothing else.");
    }
    if (isPlantedGet(exchange.request, corsOrigins)) {
      throw new HttpError(
        403,
        "FORBIDDEN",
        "A page of another origin may not send this request. Add it to CORS_ORIGINS.",
      );
    }
    const principal = await credentials.identify(exchange.request);
    exchange.principal = principal.id;
    if (principal !== LOCAL || requestsPerMinute !== undefined) await limit(principal.id);
    return principal;
  };
  return { admit, admitLink: createLinkGate(settings, formLinks, limit) };
}
