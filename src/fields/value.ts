import type { Decimal } from "decimal.js";
import type { Picture } from "../pictures/picture.js";
import { toDecimal } from "./to-decimal.js";

/**
 * Validated data, as a template sees it. `undefined` is an absent value.
 * TEXT, RICH_TEXT and CHOICE (its label) are strings, CHOICES is a list of labels, NUMBER is a Decimal,
 * and MAP is a Hash.
 */
export type Value =
  string | boolean | Decimal | Moment | LocalizedText | Picture | DocumentFile | Value[] | Hash | undefined;

/**
 * Read its members with `memberOf`. Most numbers of the data stay as they were given until they are used, since a
 * Decimal is three objects, and a long list of them would keep the garbage collector busier than the document does.
 */
export interface Hash {
  [name: string]: Value | number;
}

/** Returns the same Decimal each time, by which a problem finds the number's path. */
export function memberOf(hash: Hash, name: string): Value {
  const member = hash[name];
  if (typeof member !== "number") return member;
  const number = toDecimal(member);
  hash[name] = number;
  return number;
}

/** As `memberOf`, for a value that is used once and let go. */
export function passingMemberOf(hash: Hash, name: string): Value {
  const member = hash[name];
  return typeof member === "number" ? toDecimal(member) : member;
}

export function entriesOf(hash: Hash): [string, Value][] {
  return Object.keys(hash).map((name) => [name, memberOf(hash, name)]);
}

// V8 keeps Object.create(null) in slow dictionary mode, but not the heirs of such an object.
const NO_MEMBERS: object = Object.create(null);

/** An object that inherits nothing, so `constructor` and `__proto__` are names like any other. */
export function createHash(): Hash {
  return Object.create(NO_MEMBERS);
}

/** Makes hashes that have the same members. V8 sizes a constructor's objects to fit them, which saves a third. */
export function hashMaker(): () => Hash {
  function Members(): void {}
  Members.prototype = NO_MEMBERS;
  return () => new (Members as unknown as new () => Hash)();
}

function AnyHash(): void {}
AnyHash.prototype = NO_MEMBERS;

export function isHash(value: Value): value is Hash {
  // V8 compiles this in place, whereas `Object.getPrototypeOf` is a call.
  return value instanceof AnyHash;
}

// An object lists keys such as "2026" in rising order, whatever order they came in.
const KEY_ORDERS = new WeakMap<Hash, string[]>();

export function setKeyOrder(hash: Hash, keys: string[]): void {
  KEY_ORDERS.set(hash, keys);
}

export function keysOf(hash: Hash): string[] {
  return KEY_ORDERS.get(hash) ?? Object.keys(hash);
}

export class Moment {
  constructor(
    readonly type: "date" | "time" | "datetime",
    readonly epochMs: number,
    /** True for a wall-clock reading, held as if in UTC, that no time zone shifts. */
    readonly floating: boolean,
  ) {}
}

/** The bytes of a DOCUMENT, not yet opened. */
export class DocumentFile {
  constructor(readonly bytes: Buffer) {}
}

export class LocalizedText {
  /** Texts by language tag, in the order given. */
  constructor(readonly texts: ReadonlyMap<string, string>) {}
}
