import type { IncomingMessage } from "node:http";
import { createSecret, sha256 } from "../../catalog/ids.js";

const PREFIX = "dg_";

/** How long a server goes by what it last read about keys. The command line waits this long after a change. */
export const KEY_CACHE_MS = 250;

export function bearerToken({ headers }: IncomingMessage): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1];
}

export function createKeySecret(): string {
  return PREFIX + createSecret();
}

export function isKeySecret(token: string): boolean {
  return token.startsWith(PREFIX);
}

/** A key has 256 random bits, so a slow or salted hash would add nothing. */
export function hashKey(secret: string): string {
  return sha256(Buffer.from(secret));
}
