import { LRUCache } from "lru-cache";
import { getOrAdd } from "../../../../collections/get-or-add.js";
import type { TextStyle } from "../../../../pages/flow.js";
import type { Font } from "../../../../pages/fonts/font.js";

const VALUES = new LRUCache<string, object>({ max: 10_000 });
const STYLES = new WeakMap<Font, LRUCache<string, TextStyle>>();

/** Returns one object for all equal values, since later stages cache by identity. */
export function shared<Value extends object>(value: Value): Value {
  return getOrAdd(VALUES, JSON.stringify(value), () => value) as Value;
}

export function sharedStyle(style: TextStyle): TextStyle {
  const styles = getOrAdd(STYLES, style.font, () => new LRUCache({ max: 500 }));
  return getOrAdd(styles, JSON.stringify({ ...style, font: undefined }), () => style);
}
