import type { HistoryEntry } from "../api/types.js";

const FIXED_OWNERS = new Map([
  ["local", "Made on the server's own machine"],
  ["admin-key", "Made with the admin key"],
]);

/** Says in words whose credential made it. */
export function madeBy({ ownerId, ownerName }: HistoryEntry): string | undefined {
  if (ownerName) return `Made with the key “${ownerName}”`;
  if (!ownerId) return undefined;
  return FIXED_OWNERS.get(ownerId) ?? `Made by ${ownerId.replace(/^jwt:/, "the user ")}`;
}
