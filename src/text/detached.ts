/** A piece of a string keeps the whole string in memory, so a cache must hold a copy. */
export function detached(text: string): string {
  return Buffer.from(text).toString();
}
