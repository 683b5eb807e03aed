import type { JWTPayload } from "jose";
import { ROLES, type Principal } from "../../catalog/principal.js";
import { DocgateError } from "../../errors/docgate-error.js";
import type { JwtSettings } from "../../settings/settings.js";

export function badClaim(claim: string): DocgateError {
  return refusal(`its "${claim}" claim is missing or wrong`);
}

export function refusal(reason: string): DocgateError {
  return new DocgateError("UNAUTHENTICATED", `The token is refused: ${reason}.`);
}

/** A name may hold dots, as a URL does. Where no claim has the whole name, they lead into an object. */
function claimAt(holder: unknown, name: string): unknown {
  if (typeof holder !== "object" || holder === null) return undefined;
  const claims = holder as Record<string, unknown>;
  if (Object.hasOwn(claims, name)) return claims[name];
  const outer = Object.keys(claims).find((key) => name.startsWith(`${key}.`));
  return outer === undefined ? undefined : claimAt(claims[outer], name.slice(outer.length + 1));
}

/** Some providers have only text claims, so a text may list several names, also in the form of a JSON list. */
function namesIn(payload: JWTPayload, claim: string): string[] | undefined {
  const value = claimAt(payload, claim);
  if (value === undefined) return undefined;
  if (typeof value === "string") return value.match(/[^\s,"[\]]+/g) ?? [];
  if (Array.isArray(value) && value.every((name) => typeof name === "string")) return value;
  throw badClaim(claim);
}

/** For a token whose signature, issuer and time are checked. */
export function principalOf(payload: JWTPayload, settings: JwtSettings): Principal {
  const { audience, audienceClaim, roleClaim, templatesClaim } = settings;
  if (![claimAt(payload, audienceClaim)].flat().includes(audience)) throw badClaim(audienceClaim);
  const { sub } = payload;
  if (typeof sub !== "string" || !/^\P{Cc}+$/u.test(sub)) throw badClaim("sub");
  // A role is never split out of a text: a group "sales admin" is no admin.
  const roles = [claimAt(payload, roleClaim)].flat();
  const role =
    ROLES.find((name) => roles.includes(name)) ?? (roles.every((name) => name === undefined) ? "generate" : undefined);
  if (!role) throw badClaim(roleClaim);
  const templates = namesIn(payload, templatesClaim);
  // An admin is never confined, so a token that says both is a mistake.
  if (role === "admin" && templates) throw badClaim(templatesClaim);
  const byDefault = role === "generate" && settings.requiresTemplatesClaim ? [] : undefined;
  // Some providers have only text claims.
  const maySign = String(claimAt(payload, settings.signClaim)) === "true";
  return { id: `jwt:${sub}`, role, templates: templates ?? byDefault, ...(maySign && { maySign }) };
}

/** A provider may leave a claim out of its tokens without a word, as Cognito does with `custom:` attributes. */
export function templatesClaimWarning(settings?: JwtSettings): string | undefined {
  if (!settings?.namesTemplatesClaim || settings.requiresTemplatesClaim) return undefined;
  return `A token without the claim "${settings.templatesClaim}" may use every template. Set JWT_REQUIRE_TEMPLATES_CLAIM=true to give it none.`;
}
