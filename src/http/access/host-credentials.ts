import type { IncomingMessage } from "node:http";
import { ROLES, type Principal } from "../../catalog/principal.js";
import { DocgateError } from "../../errors/docgate-error.js";
import type { Identities } from "./credentials.js";

/** Gives nothing for a stranger. */
export type Authenticate<Request = IncomingMessage> = (
  request: Request,
) => Principal | null | undefined | Promise<Principal | null | undefined>;

function isPrincipal({ id, role, templates }: Principal): boolean {
  if (typeof id !== "string" || !/^\P{Cc}+$/u.test(id) || !ROLES.includes(role)) return false;
  // An admin is never confined, so a principal that says both is a mistake.
  return templates === undefined || (role !== "admin" && Array.isArray(templates));
}

/** The function of the app that docgate is mounted in decides, in place of keys and tokens. */
export function hostCredentials(authenticate: Authenticate): Identities {
  return {
    exist: async () => true,
    async identify(request) {
      const principal = await authenticate(request);
      if (!principal) throw new DocgateError("UNAUTHENTICATED", "Sign in first.");
      if (!isPrincipal(principal)) {
        const shape = 'a text `id`, the `role` "admin" or "generate", and for "generate" any list of `templates`';
        throw new DocgateError("UNAUTHENTICATED", `The app's authenticate function must give ${shape}.`);
      }
      return {
        id: `host:${principal.id}`,
        role: principal.role,
        templates: principal.templates,
        maySign: principal.maySign,
      };
    },
  };
}
