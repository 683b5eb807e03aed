import type { Field } from "../api/types.js";
import type { FieldNode } from "../form/field-nodes.js";

export interface Choice {
  path: string;
  /** With the labels of the groups around it. */
  label: string;
}

/** What a link can make editable: each value outside a list, and each list as a whole. */
export function editableChoices({ members }: FieldNode, prefix = ""): Choice[] {
  return members.flatMap((node) => {
    const label = prefix + node.field.label;
    return node.members.length > 0 ? editableChoices(node, `${label}: `) : [{ path: node.field.path, label }];
  });
}

const leadsTo = (path: string, outer: string): boolean => `${path}.`.replaceAll("[", ".").startsWith(`${outer}.`);

/** The fields of the choices that are not editable, with the groups around them. */
export function lockedFields(fields: readonly Field[], choices: Choice[], editable: readonly string[]): Field[] {
  const locked = choices.map(({ path }) => path).filter((path) => !editable.includes(path));
  const isLocked = ({ path }: { path: string }): boolean =>
    locked.some((other) => leadsTo(path, other) || leadsTo(other, path));
  // A branch that hangs on an answer may still be taken.
  return fields.filter(isLocked).map((field) => ({ ...field, usedWhen: field.usedWhen?.filter(isLocked) ?? null }));
}
