import { useSyncExternalStore } from "react";

const PREFIX = "docgate:kept:";

interface Entry {
  value: unknown;
  /** False when the browser's storage had no room for all of it. */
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

function store(key: string, value: unknown): boolean {
  try {
    sessionStorage.setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** Gives smaller and smaller stand-ins for a value that the storage has no room for. */
type Shrink<Value> = (value: Value) => Iterable<Value>;

export function keep<Value>(key: string, value: Value | undefined, shrink?: Shrink<Value>): void {
  // An older value must not come back in place of one that does not fit.
  sessionStorage.removeItem(PREFIX + key);
  const isStored = value === undefined || store(key, value);
  if (!isStored && shrink) for (const smaller of shrink(value)) if (store(key, smaller)) break;
  entries.set(key, { value, isStored });
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** State that lasts as long as the browser's tab. */
export function useKept<Value>(
  key: string,
  shrink?: Shrink<Value>,
): [Value | undefined, (value: Value | undefined) => void, boolean] {
  const { value, isStored } = useSyncExternalStore(subscribe, () => read(key));
  return [value as Value | undefined, (next) => keep(key, next, shrink), isStored];
}
