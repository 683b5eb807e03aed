import { useSyncExternalStore } from "react";

class Outage extends Error {}

/** The failure of every request since the server last answered one. */
let current: Outage | undefined;
const listeners = new Set<() => void>();

export function noteOutage(): Error {
  current ??= new Outage("The server cannot be reached. Check your connection, then try again.");
  return current;
}

export function noteAnswer(): void {
  if (!current) return;
  current = undefined;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** True when the error is of a server that could not be reached, and that has answered since. */
export function useOutageIsOver(error: Error | undefined): boolean {
  return useSyncExternalStore(subscribe, () => error instanceof Outage && error !== current);
}
