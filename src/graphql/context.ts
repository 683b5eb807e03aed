import type { Principal } from "../catalog/principal.js";

export interface ApiContext {
  principal: Principal;
  /** The base of links, without a closing slash. */
  baseUrl: string;
  /** For the log. */
  requestId?: string;
  /** The request's Idempotency-Key, and the body that it stands for. */
  idempotency?: { key: string; body: Uint8Array };
  /** Gives the value of a `Base64` field. */
  encodeFile: (file: Buffer) => string;
}
