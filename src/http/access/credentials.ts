import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { Catalog } from "../../catalog/catalog.js";
import { ownerIdOf } from "../../catalog/key-store.js";
import type { Principal } from "../../catalog/principal.js";
import { DocgateError } from "../../errors/docgate-error.js";
import type { Settings } from "../../settings/settings.js";
import { createJwtVerifier, type JwtVerifier } from "./jwt-verifier.js";
import { bearerToken, hashKey, isKeySecret, KEY_CACHE_MS } from "./keys.js";
import { recentReads, type RecentReads } from "./recent-reads.js";

/** Whoever reaches a server that has no credentials. */
export const LOCAL: Principal = { id: "local", role: "admin" };
const ADMIN: Principal = { id: "admin-key", role: "admin" };

/** Tells who sent a request. */
export interface Identities {
  /** Until some do, everyone is let in. */
  exist(): Promise<boolean>;
  identify(request: IncomingMessage): Promise<Principal>;
}

export class Credentials implements Identities {
  /** Never goes back to false: revoking the last key must not open the server. */
  private known: boolean;
  private readonly adminHash?: Buffer;
  private readonly verifyJwt?: JwtVerifier;
  private readonly anyKey: RecentReads<boolean>;
  private readonly keyHolders: RecentReads<Principal | undefined>;

  constructor({ adminKey, jwt }: Settings, keys: Catalog["keys"], onOutage: (error: unknown) => void) {
    this.known = adminKey !== undefined || jwt !== undefined;
    if (adminKey) this.adminHash = Buffer.from(hashKey(adminKey));
    if (jwt) this.verifyJwt = createJwtVerifier(jwt, onOutage);
    this.anyKey = recentReads(KEY_CACHE_MS, () => keys.any());
    this.keyHolders = recentReads(KEY_CACHE_MS, async (hash): Promise<Principal | undefined> => {
      const key = await keys.findByHash(hash);
      return key && { id: ownerIdOf(key), role: key.role, templates: key.templates, maySign: key.maySign };
    });
  }

  async exist(): Promise<boolean> {
    if (!this.known && (await this.anyKey())) this.known = true;
    return this.known;
  }

  async identify(request: IncomingMessage): Promise<Principal> {
    if (!this.known && !(await this.exist())) return LOCAL;
    const token = bearerToken(request);
    if (!token) throw new DocgateError("UNAUTHENTICATED", 'Send a key or token as "Authorization: Bearer …".');
    const hash = hashKey(token);
    if (this.adminHash && timingSafeEqual(this.adminHash, Buffer.from(hash))) return ADMIN;
    if (isKeySecret(token)) {
      const holder = await this.keyHolders(hash);
      if (holder) return holder;
    } else if (this.verifyJwt && token.includes(".")) {
      return this.verifyJwt(token);
    }
    throw new DocgateError("UNAUTHENTICATED", "The key is unknown or revoked.");
  }
}
