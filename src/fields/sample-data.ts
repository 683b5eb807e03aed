import { DocgateError } from "../errors/docgate-error.js";
import { DEFAULT_LIMITS } from "../errors/limits.js";
import { fieldTree, type FieldNode } from "./field-tree.js";
import type { Field, Json } from "./field.js";
import { fieldReader } from "./readers/field-reader.js";
import { Reading } from "./readers/reading.js";
import { candidates, clamp } from "./sample/candidates.js";

/** By depth of nesting, since sizes multiply. */
const LIST_SIZES = [3, 2];
const MOST_VALUES = 100_000;

/** As a hint, asks for each item's place in its list, from 0. */
export const ITEM_INDEX = "00";

/** Data that the validator accepts and that looks like the real thing. The same fields give the same data. */
export function sampleData(fields: readonly Field[], sizes: readonly number[] = LIST_SIZES): Json {
  const reading = new Reading(DEFAULT_LIMITS);
  let values = 0;

  const object = (members: readonly FieldNode[], turn?: number): Json =>
    Object.fromEntries(members.map((member) => [member.name, sample(member, turn)]));

  const sample = (node: FieldNode, turn: number | undefined): Json => {
    const { field, children, item } = node;
    if (++values > MOST_VALUES) {
      throw new DocgateError("LIMIT_EXCEEDED", `The lists' least sizes ask for over ${MOST_VALUES} sample values.`);
    }
    if (field.kind === "OBJECT") return children.length > 0 ? object(children, turn) : (field.sample ?? {});
    if (field.kind !== "LIST" && field.kind !== "MAP") return plainSample(node, turn, reading);
    // A hint of 0 is where the sample of a recursive macro has to end.
    const usual = field.sample === 0 ? 0 : (sizes[field.path.split("[]").length - 1] ?? 1);
    const named = Array.isArray(field.sample) ? field.sample.map(String) : [];
    const length = clamp(Math.max(usual, named.length, typeof field.sample === "number" ? field.sample : 0), field);
    const items = Array.from({ length }, (_, index) => {
      if (item) return sample(item, index);
      return children.length > 0 ? object(children, index) : `${field.label} ${index + 1}`;
    });
    if (field.kind === "LIST") return items;
    return Object.fromEntries(items.map((value, index) => [named[index] ?? `Key ${index + 1}`, value]));
  };

  return object(fieldTree(fields));
}

/** The first candidate that the field's own reader accepts. Null when its rules allow none that we can find. */
function plainSample(node: FieldNode, turn: number | undefined, reading: Reading): Json {
  const { field } = node;
  const { read } = fieldReader(node);
  const fits = (value: Json | undefined): value is Json => {
    reading.faults.length = 0;
    return value !== undefined && value !== null && read(value, reading) !== undefined && reading.faults.length === 0;
  };
  if (field.sample === ITEM_INDEX && fits(String(turn ?? 0))) return String(turn ?? 0);
  if (fits(field.sample)) return field.sample;
  if (field.kind !== "BOOLEAN" && field.default !== "" && fits(field.default)) return field.default;
  for (const candidate of candidates(field, turn)) if (fits(candidate)) return candidate;
  return null;
}
