import type { Decimal } from "decimal.js";
import { getOrAdd } from "../../collections/get-or-add.js";
import { isHash, keysOf, LocalizedText, memberOf, Moment, type Value } from "../../fields/value.js";
import { plain } from "../literal-markup.js";
import { add, divide, Exact, isNumber, plainNumber } from "../run/arithmetic.js";
import { asInteger, asList, asMap, asNumber, wrongKind } from "../run/coerce.js";
import { isSame, order } from "../run/compare.js";
import { printed } from "../run/doubts.js";
import { ABSENT, Failure, MISSING } from "../run/failure.js";
import type { Implementation, Run } from "../run/run.js";

const NUMERAL = /^-?(?:0|[1-9]\d{0,30})(?:\.\d{1,30})?$/;

/** For a built-in that reads every item. */
function itemsOf(run: Run, list: Value): Value[] {
  const items = asList(list);
  run.spend(items.length);
  return items;
}

const presentItems = (run: Run, list: Value): Value[] => itemsOf(run, list).filter((item) => item !== undefined);

const total = (items: Value[]): Decimal => items.reduce<Decimal>((sum, item) => add(sum, asNumber(item)), new Exact(0));

const extreme =
  (sign: 1 | -1): Implementation =>
  (run, list) => {
    const items = presentItems(run, list);
    return items.reduce((best, item) => (sign * order(item, best, run.formats.zone) > 0 ? item : best), items[0]);
  };

const position = (run: Run, list: Value, sought: Value): number =>
  itemsOf(run, list).findIndex((item) => isSame(item, sought, run.formats.zone));

function sortBy(run: Run, list: Value, names: string[]): Value[] {
  const { formats } = run;
  const failures: Failure[] = [];
  const keyed = itemsOf(run, list).map((item, index) => {
    let [holder, key, step] = [list, item, `[${index}]`];
    for (const name of names) {
      if (key === undefined) break;
      if (!isHash(key)) throw wrongKind("an object", key);
      [holder, key, step] = [key, memberOf(key, name), `.${name}`];
    }
    if (key === undefined)
      failures.push(Object.assign(new Failure(ABSENT, MISSING), { path: run.paths.of(holder)?.concat(step) }));
    return { item, key: key instanceof LocalizedText ? formats.text(key) : key };
  });
  if (failures.length > 0) throw Failure.of(failures);
  // A field that is only printed and sorted is text, though callers send numbers for it: 9 must come before 10.
  if (keyed.every(({ key }) => typeof key === "string" && NUMERAL.test(key))) {
    for (const entry of keyed) entry.key = new Exact(entry.key as string);
  }
  keyed.sort(({ key: left }, { key: right }) => {
    run.spend(1);
    if (typeof left === "string" && typeof right === "string")
      return formats.collator().compare(plain(left), plain(right));
    if (typeof left === "boolean" && typeof right === "boolean") return Number(left) - Number(right);
    return order(left, right, formats.zone);
  });
  return keyed.map(({ item }) => item);
}

/** Equal values have the same identity. An object or a list equals only itself. */
function identityOf(run: Run, value: Value): unknown {
  if (typeof value === "string" || value instanceof LocalizedText) return `text ${plain(run.formats.text(value))}`;
  if (value instanceof Moment) return `date ${run.formats.zone.instant(value)}`;
  return isNumber(value) ? `number ${plainNumber(value)}` : value;
}

/** In the order of first appearance. */
export function groupsOf(run: Run, items: Value[], keys: Value[]): { key: Value; items: Value[] }[] {
  const groups = new Map<unknown, { key: Value; items: Value[] }>();
  for (const [index, key] of keys.entries()) {
    getOrAdd(groups, identityOf(run, key), () => ({ key, items: [] })).items.push(items[index]);
  }
  return [...groups.values()];
}

export const LIST_BUILTINS: Record<string, Implementation> = {
  size: (_, list) => new Exact((isHash(list) ? keysOf(list) : asList(list)).length),
  keys: (run, map) => itemsOf(run, keysOf(asMap(map))),
  values: (run, map) => itemsOf(run, keysOf(asMap(map))).map((key) => memberOf(asMap(map), key as string)),
  first: (_, list) => asList(list)[0],
  last: (_, list) => asList(list).at(-1),
  reverse: (run, list) => itemsOf(run, list).toReversed(),
  sort: (run, list) => sortBy(run, list, []),
  sort_by: (run, list, key) => {
    const names = (Array.isArray(key) ? key : [key]).map((name) => run.formats.text(name));
    return sortBy(run, list, names);
  },
  distinct: (run, list) => {
    const items = presentItems(run, list);
    return groupsOf(run, items, items).map(({ key }) => key);
  },
  min: extreme(-1),
  max: extreme(1),
  sum: (run, list) => total(presentItems(run, list)),
  avg: (run, list) => {
    const items = presentItems(run, list);
    return items.length === 0 ? undefined : divide(total(items), new Exact(items.length));
  },
  seq_contains: (run, list, sought) => position(run, list, sought) >= 0,
  seq_index_of: (run, list, sought) => new Exact(position(run, list, sought)),
  join: (run, list, separator, whenEmpty = "", ending = "") => {
    const text = (value: Value): string => printed(run, value);
    const [texts, between] = [presentItems(run, list).map(text), text(separator)];
    run.expectLength(texts.reduce((length, item) => length + item.length + between.length, -between.length));
    return texts.length === 0 ? text(whenEmpty) : run.scan(texts.join(between) + text(ending));
  },
  chunk: (run, list, length, filler) => {
    const [items, size] = [itemsOf(run, list), asInteger(length)];
    if (size < 1) throw new Failure("a chunk holds at least one item");
    return Array.from({ length: Math.ceil(items.length / size) }, (_, index) => {
      const chunk = items.slice(index * size, (index + 1) * size);
      if (filler === undefined) return chunk;
      run.turn(size - chunk.length);
      return chunk.concat(new Array<Value>(size - chunk.length).fill(filler));
    });
  },
};
