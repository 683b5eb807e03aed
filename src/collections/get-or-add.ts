interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: NoInfer<Value>): unknown;
}

/** Returns the value that a map has for the key. A missing one is created and added first. */
export function getOrAdd<Key, Value>(map: Store<Key, Value>, key: Key, create: (key: Key) => NoInfer<Value>): Value {
  const known = map.get(key);
  if (known !== undefined) return known;
  const created = create(key);
  map.set(key, created);
  return created;
}
