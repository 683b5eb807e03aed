import type { Json } from "../api/types.js";
import type { FieldNode } from "./field-nodes.js";
import { isRecord } from "./form-data.js";

type Step = string | number;

/** The value of one control. */
export interface Leaf {
  /** As the server's problems spell it: `measures[2].text`. */
  path: string;
  node: FieldNode;
  value: Json;
}

function stepsOf(path: string): Step[] {
  return [...path.matchAll(/\[(\d+)\]|[^.[]+/g)].map(([name, index]) => (index ? Number(index) : name));
}

function memberOf(value: Json | undefined, step: Step): Json | undefined {
  if (typeof step === "number") return Array.isArray(value) ? value[step] : undefined;
  return isRecord(value) && Object.hasOwn(value, step) ? value[step] : undefined;
}

export function valueAt(data: Json, path: string): Json | undefined {
  return stepsOf(path).reduce(memberOf, data) ?? undefined;
}

export function nodeAt(root: FieldNode, path: string): FieldNode | undefined {
  const below = (node: FieldNode | undefined, step: Step): FieldNode | undefined =>
    typeof step === "number" ? node?.item : node?.members.find(({ name }) => name === step);
  return stepsOf(path).reduce(below, root);
}

function replace(holder: Json | undefined, [step, ...rest]: Step[], value: Json): Json {
  if (step === undefined) return value;
  const member = replace(memberOf(holder, step), rest, value);
  if (typeof step === "string") return { ...(isRecord(holder) && holder), [step]: member };
  const rows = Array.isArray(holder) ? [...holder] : [];
  rows[step] = member;
  return rows;
}

export function withValue(data: Json, path: string, value: Json): Json {
  return replace(data, stepsOf(path), value);
}

export function leavesOf(node: FieldNode, value: Json | undefined, path = ""): Leaf[] {
  const { item, members } = node;
  if (value === undefined || value === null) return [];
  if (item) return Array.isArray(value) ? value.flatMap((row, at) => leavesOf(item, row, `${path}[${at}]`)) : [];
  if (members.length === 0) return path ? [{ path, node, value }] : [];
  return members.flatMap((member) =>
    leavesOf(member, memberOf(value, member.name), path ? `${path}.${member.name}` : member.name),
  );
}
