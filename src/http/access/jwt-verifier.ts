import { createRemoteJWKSet, customFetch, errors, jwtVerify, type JWTVerifyGetKey } from "jose";
import type { Principal } from "../../catalog/principal.js";
import { DocgateError } from "../../errors/docgate-error.js";
import type { JwtSettings } from "../../settings/settings.js";
import { badClaim, principalOf, refusal } from "./token-claims.js";

const CLOCK_TOLERANCE_SECONDS = 5;
const OUTAGE_PAUSE_MS = 5000;
const TOKEN_FAULTS = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];

export type JwtVerifier = (token: string) => Promise<Principal>;

function outage(): DocgateError {
  return new DocgateError("UNAVAILABLE", "The token cannot be checked: JWT_JWKS_URL did not answer with a key set.");
}

/** After a failed fetch there is a pause, in which the keys that are cached still count. */
function keyFinder(jwksUrl: string, onOutage: (error: unknown) => void): JWTVerifyGetKey {
  let pausedUntil = 0;
  const isPaused = (): boolean => performance.now() < pausedUntil;
  const keySet = createRemoteJWKSet(new URL(jwksUrl), {
    [customFetch]: (url, options) => (isPaused() ? Promise.reject(outage()) : fetch(url, options)),
  });
  return (header, token) =>
    keySet(header, token).catch((error: unknown) => {
      if (TOKEN_FAULTS.some((fault) => error instanceof fault)) throw error;
      if (!isPaused()) {
        pausedUntil = performance.now() + OUTAGE_PAUSE_MS;
        onOutage(error);
      }
      throw outage();
    });
}

/** A key set holds only public keys, so jose refuses `none` and shared-secret algorithms. */
export function createJwtVerifier(settings: JwtSettings, onOutage: (error: unknown) => void): JwtVerifier {
  const findKey = keyFinder(settings.jwksUrl, onOutage);
  const options = { issuer: settings.issuer, requiredClaims: ["exp", "sub"], clockTolerance: CLOCK_TOLERANCE_SECONDS };

  return async (token) => {
    const { payload } = await jwtVerify(token, findKey, options).catch((error: unknown) => {
      if (error instanceof DocgateError) throw error;
      if (error instanceof errors.JWTExpired) throw refusal("it has expired");
      if (error instanceof errors.JWTClaimValidationFailed) throw badClaim(error.claim);
      throw refusal("its signature does not match a key of JWT_JWKS_URL");
    });
    return principalOf(payload, settings);
  };
}
