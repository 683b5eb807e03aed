import { dropForbidden } from "../../package/xml/escape.js";
import type { Field } from "../field.js";
import { entriesAsSent } from "../key-order.js";
import { shorten } from "../quote.js";
import { createHash, setKeyOrder } from "../value.js";
import type { Fallback } from "./list-reader.js";
import { isRecord, Reading, type Reader } from "./reading.js";

/** Takes an object or a Map, and keeps the order of its keys. */
export function mapReader(field: Field, readValue: Reader, fallback?: Fallback): Reader {
  return (given, reading) => {
    const entries = entriesOf(given, reading);
    if (!entries) return reading.expected('an object such as {"key": …}', given);
    reading.checkSize(field, entries.length, "key");
    const hash = createHash();
    const keys: string[] = [];
    for (const [rawKey, raw] of entries) {
      if (reading.isFull) break;
      const key = dropForbidden(String(rawKey));
      const first = reading.faults.length;
      if (!(key in hash)) keys.push(key);
      hash[key] = (raw === null || raw === undefined ? undefined : readValue(raw, reading)) ?? fallback?.(reading);
      if (reading.faults.length === first) continue;
      if (hash[key] === false) hash[key] = undefined;
      reading.nest(first, `.${shorten(key)}`);
    }
    setKeyOrder(hash, keys);
    return hash;
  };
}

function entriesOf(given: unknown, { style }: Reading): [unknown, unknown][] | undefined {
  // To FreeMarker, `m[x]` reads a list as well as a map.
  if (given instanceof Map || (Array.isArray(given) && style.asFreeMarker)) return [...given.entries()];
  return isRecord(given) ? entriesAsSent(given) : undefined;
}
