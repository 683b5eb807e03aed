import { setImmediate } from "node:timers/promises";

const ITEMS_AT_ONCE = 25;

/** A long list for a resolver to return. graphql completes each item as it resolves, so others are served between. */
export function paced<Item>(items: Item[]): (Item | Promise<Item>)[] {
  if (items.length <= ITEMS_AT_ONCE) return items;
  let pause = Promise.resolve();
  return items.map((item, index) => {
    if (index % ITEMS_AT_ONCE === 0) pause = pause.then(() => setImmediate());
    return pause.then(() => item);
  });
}
