import type { FormLink } from "../catalog/form-link-store.js";
import type { Principal } from "../catalog/principal.js";
import { checkReference, type OwnedReference } from "../catalog/reference.js";

export interface ApiContext {
  principal: Principal;
  /** The link whose token is the credential, if one is. */
  formLink?: FormLink;
  /** The base of links, without a closing slash. */
  baseUrl: string;
  /** For the log. */
  requestId?: string;
  /** The request's Idempotency-Key, and the body that it stands for. */
  idempotency?: { key: string; body: Uint8Array };
  /** Those that the answer tells of, when it is to be stored for retries. */
  references?: OwnedReference[];
  /** What the request has made under that key, in this try and in earlier ones. */
  made?: Map<string, unknown>;
  /** Gives the value of a `Base64` field. */
  encodeFile: (file: Buffer) => string;
}

/** Says that the answer tells of a reference, so that erasing it deletes the answer that is stored for retries. */
export function noteReference(context: ApiContext, reference?: string | null, ownerId = context.principal.id): void {
  if (reference) context.references?.push({ ownerId, reference: checkReference(reference, "options.reference") });
}
