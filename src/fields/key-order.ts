/** The key under which parsed JSON lists an object's keys as they were sent, where JavaScript has reordered them. */
export const KEY_ORDER = "\ufdd0order";

/** An object's members in the order sent. */
export function entriesAsSent(given: Record<string, unknown>): [string, unknown][] {
  const { [KEY_ORDER]: order, ...members } = given;
  const listed = Array.isArray(order)
    ? order.filter((key) => typeof key === "string" && Object.hasOwn(members, key))
    : [];
  return [...new Set<string>([...listed, ...Object.keys(members)])].map((key) => [key, members[key]]);
}
