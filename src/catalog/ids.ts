import { createHash, hash, randomBytes, randomUUID } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { CHUNK_BYTES } from "./database/database.js";

const ID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** A version 7 UUID. It starts with the time, so new rows share the last page of an index. */
export function createId(createdAt = new Date()): string {
  const time = createdAt.getTime().toString(16).padStart(12, "0");
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
}

export function timeOfId(id: string): Date {
  return new Date(parseInt(id.slice(0, 8) + id.slice(9, 13), 16));
}

/** Keeps text that PostgreSQL would fail on, such as NUL, out of a look-up. */
export function isId(text: string): boolean {
  return ID.test(text);
}

export function createSecret(): string {
  return randomBytes(32).toString("base64url");
}

export function sha256(bytes: Uint8Array): string {
  return hash("sha256", bytes);
}

/** Serves other requests meanwhile. WebCrypto would first copy the whole file. */
export async function fileSha256(bytes: Uint8Array): Promise<string> {
  if (bytes.length <= CHUNK_BYTES) return sha256(bytes);
  const digest = createHash("sha256");
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    digest.update(bytes.subarray(start, start + CHUNK_BYTES));
    await setImmediate();
  }
  return digest.digest("hex");
}
