import type { Json } from "../api/types.js";
import { nodeAt, valueAt } from "./data-paths.js";
import type { FieldNode } from "./field-nodes.js";

/** Whether the field stands only in a branch that this data does not take. */
function isIdle({ field }: FieldNode, root: FieldNode, data: Json): boolean {
  if (!field.usedWhen || field.required) return false;
  const { path, values, negated } = field.usedWhen;
  const value = valueAt(data, path) ?? nodeAt(root, path)?.field.default ?? "";
  return values.includes(value) === negated;
}

/** The paths of such fields. What lies within one is folded with it. */
export function idlePaths(root: FieldNode, data: Json, node = root): string[] {
  if (isIdle(node, root, data)) return [node.field.path];
  return (node.item ? [node.item] : node.members).flatMap((inner) => idlePaths(root, data, inner));
}
