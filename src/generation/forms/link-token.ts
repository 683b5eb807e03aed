import type { Ending } from "../../catalog/form-link-store.js";
import { createSecret, sha256 } from "../../catalog/ids.js";
import { DocgateError } from "../../errors/docgate-error.js";

const PREFIX = "dgform_";

const ENDINGS: Record<Ending, string> = {
  USED: "This link has been used, and takes no more answers.",
  EXPIRED: "This link has expired. Ask whoever sent it for a new one.",
  REVOKED: "This link was withdrawn. Ask whoever sent it for a new one.",
  UNKNOWN: "This link is incomplete or no longer exists. Check that you have all of it, or ask for a new one.",
};

export function createLinkToken(): string {
  return PREFIX + createSecret();
}

export function isLinkToken(token: string): boolean {
  return token.startsWith(PREFIX);
}

/** A token has 256 random bits, so a slow or salted hash would add nothing. */
export function hashLinkToken(token: string): string {
  return sha256(Buffer.from(token));
}

export function linkEnded(ending: Ending): DocgateError {
  return DocgateError.fromProblems("UNAUTHENTICATED", [{ code: `LINK_${ending}`, message: ENDINGS[ending] }]);
}
