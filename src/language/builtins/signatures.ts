import type { FieldKind } from "../../fields/field.js";
import { ISO_BUILTINS } from "../format/iso-style.js";
import {
  ANY,
  BOOLEAN,
  DATE,
  LIST,
  MAP,
  needOf,
  NUMBER,
  OBJECT,
  ORDERED,
  PRINTABLE,
  SIZED,
  TEXT,
  TEXT_KINDS,
  WORDS,
  type Need,
} from "./needs.js";

export interface Signature {
  target: Need;
  args: readonly Need[];
  /** How many of the arguments must be given. */
  least: number;
  /** True when the last argument may be repeated. */
  repeats?: boolean;
  /** Absent when the result depends on the target or the arguments. */
  result?: FieldKind;
}

function takes(target: Need, result?: FieldKind, args: Need[] = [], optional: Need[] = []): Signature {
  return { target, result, args: [...args, ...optional], least: args.length };
}

const each = (names: string, signature: Signature): [string, Signature][] =>
  names.split(" ").map((name) => [name, signature]);
const also = (noun: string, ...kinds: FieldKind[]): Need => ({ noun, kinds });

const LOOP = new Map([
  ...each("index counter", takes(ANY, "NUMBER")),
  ...each("has_next is_first is_last is_odd_item is_even_item", takes(ANY, "BOOLEAN")),
  ...each("item_parity", takes(ANY, "TEXT")),
  ...each("item_cycle", { ...takes(ANY, undefined, [ANY]), repeats: true }),
]);
const LAMBDA = new Map(each("filter map take_while drop_while group_by", takes(LIST, undefined, [ANY])));
const HOST = new Map([
  ...each("rich markdown qr epc_qr document", takes(ANY)),
  ...each("merge link barcode", takes(ANY, undefined, [], [ANY])),
  ...each("color fill width height", takes(ANY, undefined, [ANY])),
]);

export const SIGNATURES: ReadonlyMap<string, Signature> = new Map([
  ...each("string", takes(PRINTABLE, "TEXT", [], [WORDS, WORDS])),
  ...each("c", takes(also("a number", "NUMBER", "BOOLEAN", ...TEXT_KINDS), "TEXT")),
  ...each("currency", takes(NUMBER, "TEXT", [WORDS])),
  ...each("date", takes(also("a date", "DATE", "DATETIME", ...TEXT_KINDS), "DATE", [], [WORDS])),
  ...each("time datetime", takes(also("a date with a time", "DATETIME", ...TEXT_KINDS), "DATETIME", [], [WORDS])),
  ...each("number", takes(also("text that holds a number", ...TEXT_KINDS, "NUMBER"), "NUMBER")),
  ...each("boolean", takes(also("text", ...TEXT_KINDS, "BOOLEAN"), "BOOLEAN")),
  ...each("round", takes(NUMBER, "NUMBER", [], [NUMBER])),
  ...each("floor ceiling int abs float double", takes(NUMBER, "NUMBER")),
  ...each("long", takes(ORDERED, "NUMBER")),
  ...each("number_to_date", takes(NUMBER, "DATE")),
  ...each("number_to_time number_to_datetime", takes(NUMBER, "DATETIME")),
  ...each("matches", takes(TEXT, "BOOLEAN", [WORDS], [WORDS])),
  ...each("url url_path", takes(TEXT, "TEXT", [], [WORDS])),
  ...each("keys values", takes(MAP)),
  ...each("upper_case lower_case cap_first uncap_first capitalize", takes(WORDS, "TEXT")),
  ...each("lower_abc upper_abc lower_roman upper_roman", takes(NUMBER, "TEXT")),
  ...each("words", takes(NUMBER, "TEXT", [], [WORDS])),
  ...each("plus_days plus_months", takes(DATE, undefined, [NUMBER])),
  ...each("days_until", takes(DATE, "NUMBER", [DATE])),
  ...[...ISO_BUILTINS].flatMap(([name, { zone }]) =>
    each(name, takes(also("a date", "DATETIME", "DATE"), "TEXT", zone === "argument" ? [WORDS] : [])),
  ),
  ...each("trim", takes(TEXT, "TEXT")),
  ...each("html xml xhtml no_esc", takes(PRINTABLE, "TEXT")),
  ...each("length", takes(TEXT, "NUMBER")),
  ...each("replace", takes(TEXT, "TEXT", [TEXT, TEXT], [WORDS])),
  ...each("split", takes(TEXT, "LIST", [TEXT], [WORDS])),
  ...each("contains starts_with ends_with", takes(TEXT, "BOOLEAN", [TEXT])),
  ...each("index_of last_index_of", takes(TEXT, "NUMBER", [TEXT], [NUMBER])),
  ...each("ensure_starts_with ensure_ends_with remove_beginning remove_ending", takes(TEXT, "TEXT", [TEXT])),
  ...each("keep_before keep_after keep_before_last keep_after_last", takes(TEXT, "TEXT", [TEXT])),
  ...each("left_pad right_pad", takes(TEXT, "TEXT", [NUMBER], [TEXT])),
  ...each("substring", takes(TEXT, "TEXT", [NUMBER], [NUMBER])),
  ...each("localized", takes(also("localized text", ...needOf("LOCALIZED_TEXT").kinds), "TEXT")),
  ...each("epc_text", takes(OBJECT, "TEXT")),
  ...each("size", takes(SIZED, "NUMBER")),
  ...each("join", takes(LIST, "TEXT", [TEXT], [TEXT, TEXT])),
  ...each("first last reverse sort min max distinct", takes(LIST)),
  ...each("sort_by", takes(LIST, undefined, [ANY])),
  ...each("chunk", takes(LIST, undefined, [NUMBER], [ANY])),
  ...each("sum avg", takes(LIST, "NUMBER")),
  ...each("seq_contains", takes(LIST, "BOOLEAN", [ANY])),
  ...each("seq_index_of", takes(LIST, "NUMBER", [ANY])),
  ...each("has_content exists truthy", takes(ANY, "BOOLEAN")),
  ...each("is_string is_number is_boolean is_date is_sequence is_hash", takes(ANY, "BOOLEAN")),
  ...each("if_exists", takes(ANY)),
  ...each("default", { ...takes(ANY, undefined, [ANY]), repeats: true }),
  ...each("then", takes(BOOLEAN, undefined, [ANY, ANY])),
  ...LOOP,
  ...LAMBDA,
  ...HOST,
]);

/** Asks about the turn of a loop, not about its item. */
export const isLoopBuiltin = (name: string): boolean => LOOP.has(name);
export const takesLambda = (name: string): boolean => LAMBDA.has(name);
/** Means something only to the host, which removes it from the end of a marker. */
export const isHostBuiltin = (name: string): boolean => HOST.has(name);
