import { LRUCache } from "lru-cache";

/** Shares a read among callers for a short time, counted from its start, so that no answer is older than that. */
export function recentReads<Value>(ms: number, read: (key: string) => Promise<Value>): RecentReads<Value> {
  const reads = new LRUCache<string, Promise<Value>>({ max: 10_000, ttl: ms, ttlResolution: 0, memoMethod: read });
  return (key = "") => reads.memo(key);
}

export type RecentReads<Value> = (key?: string) => Promise<Value>;
