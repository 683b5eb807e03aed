import { didYouMean } from "../../errors/did-you-mean.js";
import type { FieldNode } from "../field-tree.js";
import { isBookkeeping } from "../key-order.js";
import { ignoredNearName, isMisspelling } from "../near-names.js";
import { quote, shorten } from "../quote.js";
import { memoize } from "../render-options.js";
import { hashMaker, type Hash } from "../value.js";
import type { Fallback } from "./list-reader.js";
import { isExactNumber } from "./number-reader.js";
import { isRecord, type Reader, type Reading } from "./reading.js";

export interface Member {
  name: string;
  graphqlName: string;
  required: boolean;
  read: Reader;
  /** True when any exact number is valid, so that it needs no reading. */
  takesAnyNumber: boolean;
  fallback: Fallback | undefined;
}

/** A member by any key that names it; null for one that only another locale variant uses. */
type Keys = Map<string, Member | null>;

interface Keyed {
  key: string;
  member: Member;
}

const LONGEST_NAME = 200;
const { hasOwnProperty } = Object.prototype;

/** `shared` are the members that the object has in any locale variant. */
export function objectReader(members: readonly Member[], shared: readonly FieldNode[]): Reader {
  const own = new Map(members.map((member) => [member.name, member]));
  const names = [...shared, ...members].map(({ name }) => name);
  const originals = names.flatMap((name) =>
    [name.normalize("NFC"), name].map((key) => [key, own.get(name) ?? null] as const),
  );
  const aliases = [
    ...members.map(({ name, graphqlName }) => ({ name, alias: graphqlName })),
    ...shared.map(({ name, field }) => ({ name, alias: field.graphqlName })),
  ];
  const spelled = aliases.map(({ name, alias }) => [alias, own.get(name) ?? null] as const);
  const graphqlKeys: Keys = new Map([...originals, ...spelled]);
  const templateKeys: Keys = new Map([...spelled, ...originals]);
  // When a later version adds `my_name` beside `my-name`, that key stays the older field's GraphQL name,
  // except in data that also has the key `my-name`.
  const known = new Set(names);
  const contested = aliases.filter(({ name, alias }) => alias !== name && known.has(alias)).map(({ name }) => name);
  // The objects of a list mostly have the same keys in the same order, so the last order saves looking them up.
  let usual: Keyed[] = [];
  const watched = members.filter(({ required, fallback }) => required || fallback);

  const createHash = hashMaker();

  const find = (key: string, given: Record<string, unknown>): Member | null | undefined => {
    const keys = contested.some((name) => Object.hasOwn(given, name)) ? templateKeys : graphqlKeys;
    return keys.get(keys.has(key) ? key : key.normalize("NFC"));
  };

  let nearMembers: ((key: string) => Member[]) | undefined;
  const warnIfMisspelled = (key: string, given: Record<string, unknown>, reading: Reading): void => {
    if (key.length > LONGEST_NAME) return;
    nearMembers ??= memoize((other) => members.filter(({ name }) => isMisspelling(other, name)));
    const meant = nearMembers(key).find(
      ({ name, graphqlName }) => !Object.hasOwn(given, name) && !Object.hasOwn(given, graphqlName),
    );
    if (!meant) return;
    const { code, message } = ignoredNearName(meant.name);
    reading.warn(code, message, `.${shorten(key)}`);
  };

  return (given, reading) => {
    if (!isRecord(given)) return reading.expected("an object", given);
    const hash = createHash();
    const { faults } = reading;
    let filled = 0;
    let position = 0;
    let unusual: Keyed[] | undefined;
    let refused: string[] | undefined;
    for (const key in given) {
      if (!hasOwnProperty.call(given, key)) continue;
      const raw = given[key];
      if (raw === null || raw === undefined) continue;
      const expected = unusual ? undefined : usual[position];
      let member: Member | null | undefined = expected?.key === key ? expected.member : undefined;
      if (!member) {
        if (reading.isFull) break;
        member = find(key, given);
        if (member === undefined && !isBookkeeping(key)) {
          if (reading.ignoreUnknown) warnIfMisspelled(key, given, reading);
          else refuseUnknown(key, members, given, reading);
        }
        if (!member) continue;
        if (hash[member.name] !== undefined) {
          reading.refuse("DUPLICATE_FIELD", `The field is given twice, once as ${quote(key)}.`, `.${member.name}`);
          continue;
        }
        unusual ??= usual.slice(0, position);
        unusual.push({ key, member });
      }
      position++;
      const first = faults.length;
      const value = member.takesAnyNumber && isExactNumber(raw) ? raw : member.read(raw, reading);
      if (faults.length !== first) {
        reading.nest(first, `.${member.name}`);
        if (value === false) refused = [...(refused ?? []), member.name];
      }
      if (value === undefined) continue;
      hash[member.name] = value;
      filled++;
    }
    // Only an order in which no member can have come twice.
    if (unusual?.length === filled && contested.length === 0) usual = unusual;
    if (filled < members.length) fillAbsent(hash, watched, reading, true);
    // The template still runs on faulty data, to find what else it demands.
    if (refused) for (const name of refused) hash[name] = undefined;
    return hash;
  };
}

function refuseUnknown(key: string, members: readonly Member[], given: object, reading: Reading): void {
  const unused = members.filter(
    ({ name, graphqlName }) => !Object.hasOwn(given, name) && !Object.hasOwn(given, graphqlName),
  );
  const suggest = (among: readonly Member[]): string =>
    didYouMean(
      key,
      among.flatMap(({ name, graphqlName }) => (name === graphqlName ? name : [name, graphqlName])),
    );
  const advice = reading.style.handEdited ? " With asFreeMarker, a template drops the keys that it does not use." : "";
  reading.refuse(
    "UNKNOWN_FIELD",
    `The template has no such field.${suggest(unused) || suggest(members)}${advice}`,
    `.${shorten(key)}`,
  );
}

export function fillAbsent(hash: Hash, members: readonly Member[], reading: Reading, demand: boolean): Hash {
  for (const { name, required, fallback } of members) {
    if (hash[name] !== undefined) continue;
    const first = reading.faults.length;
    if (required && demand) reading.refuse("REQUIRED", "A value is required.");
    else if (fallback) hash[name] = fallback(reading);
    if (reading.faults.length !== first) reading.nest(first, `.${name}`);
  }
  return hash;
}
