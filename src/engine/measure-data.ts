export interface DataSize {
  /** Of all lists together. */
  items: number;
  longestText: number;
}

const MOST_VALUES = 4000;
const MOST_CHARACTERS = 256 * 1024;

/** How large the data is, or undefined when it is too large to be worth knowing. */
export function measureData(data: unknown): DataSize | undefined {
  const size = { items: 0, longestText: 0 };
  const pending = [data];
  let characters = 0;
  for (let index = 0; index < pending.length; index++) {
    const value = pending[index];
    if (typeof value === "string" || value instanceof Uint8Array) {
      size.longestText = Math.max(size.longestText, value.length);
      characters += value.length;
      if (characters > MOST_CHARACTERS) return undefined;
    } else if (typeof value === "object" && value !== null) {
      const members: unknown[] = Array.isArray(value) ? value : Object.values(value);
      if (pending.length + members.length > MOST_VALUES) return undefined;
      if (members === value) size.items += members.length;
      for (const member of members) pending.push(member);
    }
  }
  return size;
}
