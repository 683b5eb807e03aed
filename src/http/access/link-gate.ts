import type { IncomingMessage } from "node:http";
import type { FormLink, FormLinkStore } from "../../catalog/form-link-store.js";
import type { Principal } from "../../catalog/principal.js";
import { hashLinkToken, isLinkToken, linkEnded } from "../../generation/forms/link-token.js";
import type { Settings } from "../../settings/settings.js";
import type { Exchange } from "../exchange.js";
import { bearerToken } from "./keys.js";
import { rateLimit, type RateLimit } from "./rate-limit.js";

/** Admits the holder of a form link, whatever other credentials the server has. Undefined for any other request. */
export type LinkGate = (exchange: Exchange) => Promise<{ principal: Principal; formLink: FormLink } | undefined>;

export function linkTokenOf(request: IncomingMessage): string | undefined {
  const token = bearerToken(request);
  return token && isLinkToken(token) ? token : undefined;
}

export function createLinkGate(settings: Settings, formLinks: FormLinkStore, limitCreator: RateLimit): LinkGate {
  const limitLink = rateLimit(settings.formRequestsPerMinute, "MAX_FORM_REQUESTS_PER_MINUTE");

  return async (exchange) => {
    const token = linkTokenOf(exchange.request);
    if (!token) return undefined;
    const formLink = await formLinks.findByHash(hashLinkToken(token));
    if (!formLink) throw linkEnded("UNKNOWN");
    // The retry of a submission that took the last use still gets its answer.
    const mayBeRetry = formLink.state === "USED" && "idempotency-key" in exchange.request.headers;
    if (formLink.state !== "OPEN" && !mayBeRetry) throw linkEnded(formLink.state);
    // It owns nothing and may use no template.
    const principal: Principal = { id: `form:${formLink.id}`, role: "generate", templates: [] };
    exchange.principal = principal.id;
    await limitLink(formLink.id);
    // Otherwise a credential could raise its own rate by making links.
    await limitCreator(formLink.ownerId);
    return { principal, formLink };
  };
}
