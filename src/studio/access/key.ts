// Session storage forgets the key when the tab closes.
const ITEM = "docgate:key";
const HOLDER_ITEM = "docgate:holder";

export function storedKey(): string | null {
  return sessionStorage.getItem(ITEM);
}

export function storeKey(key: string): void {
  sessionStorage.setItem(ITEM, key);
}

/** Reloads, so that nothing fetched or typed with the key stays on the page. */
export function forgetKey(): void {
  sessionStorage.clear();
  location.reload();
}

/**
 * Notes whose tab this is, and drops the drafts of anyone else, known or not. Returns true if the tab was another's,
 * whose data may still be on the page.
 */
export function takeOverTab(viewerId: string): boolean {
  const holder = sessionStorage.getItem(HOLDER_ITEM);
  if (holder === viewerId) return false;
  const key = storedKey();
  sessionStorage.clear();
  if (key) storeKey(key);
  sessionStorage.setItem(HOLDER_ITEM, viewerId);
  return holder !== null;
}

export function authorization(): Record<string, string> {
  const key = storedKey();
  return key ? { Authorization: `Bearer ${key}` } : {};
}
