import type { Json } from "../api/types.js";
import type { FieldNode } from "./field-nodes.js";
import { fitsField, isRecord } from "./form-data.js";

const DIGITS_IN_A_DOUBLE = 15;

/** A long number becomes text, which keeps every digit. */
function exactly(_key: string, value: unknown, context?: { source?: string }): unknown {
  const source = context?.source ?? "";
  return typeof value === "number" && source.length > DIGITS_IN_A_DOUBLE ? source : value;
}

/** The paths of what the form has no control for. */
function strays(node: FieldNode, value: Json, path: string): string[] {
  const { item, members } = node;
  if (value === null) return [];
  if (!fitsField(node, value)) return [path];
  if (item && Array.isArray(value)) return value.flatMap((row, index) => strays(item, row, `${path}[${index}]`));
  if (members.length === 0) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    const member = members.find(({ name }) => name === key);
    const innerPath = path ? `${path}.${key}` : key;
    return member ? strays(member, inner, innerPath) : [innerPath];
  });
}

/** One document's data, with what to tell about it. */
export function readJson(root: FieldNode, text: string): { data?: Json; problem?: string } {
  let data: Json;
  try {
    data = JSON.parse(text, exactly);
  } catch (error) {
    return { problem: `This is not JSON, so the data is unchanged. ${(error as Error).message}` };
  }
  if (!isRecord(data)) return { problem: "Expected one object, such as {…}. A list of them belongs in the Batch tab." };
  const left = strays(root, data, "");
  return { data, problem: left.length > 0 ? `Left out, since no field takes it: ${left.join(", ")}` : undefined };
}
