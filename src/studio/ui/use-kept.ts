import { useSyncExternalStore } from "react";

const PREFIX = "docgate:kept:";

interface Entry {
  value: unknown;
  /** False when the browser's storage had no room, so that it lasts only until a reload. */
  isStored: boolean;
}

const entries = new Map<string, Entry>();
const listeners = new Set<() => void>();

function read(key: string): Entry {
  if (!entries.has(key)) {
    const stored = sessionStorage.getItem(PREFIX + key);
    entries.set(key, { value: stored === null ? undefined : JSON.parse(stored), isStored: true });
  }
  return entries.get(key)!;
}

export function keep(key: string, value: unknown): void {
  let isStored = true;
  // An older value must not come back in place of one that does not fit.
  sessionStorage.removeItem(PREFIX + key);
  try {
    if (value !== undefined) sessionStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    isStored = false;
  }
  entries.set(key, { value, isStored });
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** State that lasts as long as the browser's tab. */
export function useKept<Value>(key: string): [Value | undefined, (value: Value | undefined) => void, boolean] {
  const { value, isStored } = useSyncExternalStore(subscribe, () => read(key));
  return [value as Value | undefined, (next) => keep(key, next), isStored];
}
