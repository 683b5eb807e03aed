// Session storage forgets the key when the tab closes.
const ITEM = "docgate:key";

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

export function authorization(): Record<string, string> {
  const key = storedKey();
  return key ? { Authorization: `Bearer ${key}` } : {};
}
