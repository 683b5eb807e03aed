/** The key under which parsed JSON lists an object's keys as they were sent, where JavaScript has reordered them. */
export const KEY_ORDER = "\ufdd0order";

/** Keys that are not data. GraphQL clients add `__typename` to every entity. */
export const isBookkeeping = (key: string): boolean => key === KEY_ORDER || key === "__typename";

/** An object's members in the order sent. */
export function entriesAsSent(given: Record<string, unknown>): [string, unknown][] {
  const { [KEY_ORDER]: order, ...members } = given;
  delete members.__typename;
  const listed = Array.isArray(order)
    ? order.filter((key) => typeof key === "string" && Object.hasOwn(members, key))
    : [];
  return [...new Set<string>([...listed, ...Object.keys(members)])].map((key) => [key, members[key]]);
}
