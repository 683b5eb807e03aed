import type { Field } from "../../fields/field.js";
import { assignGraphqlNames } from "../../fields/graphql-names.js";
import { unite, type FieldOwner } from "../../fields/union-fields.js";

/** A part, or a text of the pack's own: a condition or a file name. */
export interface FieldUser extends FieldOwner {
  /** Undefined when it is used for every pack. Otherwise as much of its condition as forms can follow. */
  usedWhen?: Field["usedWhen"];
}

/** The fields of all parts as one schema. Only what is always made can require a field. */
export function packFields(users: readonly FieldUser[], previous: readonly Field[]): Field[] {
  const owners = users.map(({ name, fields, usedWhen }) => ({
    name,
    fields: fields.map((field) => inPack(field, name, usedWhen)),
  }));
  const fields = unite(owners, "The parts of a pack share one type", (uses) => {
    const demanding = uses.find(({ required }) => required) ?? uses.find(({ demandedWhen }) => demandedWhen);
    const isAlike = new Set(uses.map(({ usedWhen }) => JSON.stringify(usedWhen))).size === 1;
    return {
      ...(demanding ?? uses[0]!),
      usedWhen: isAlike ? uses[0]!.usedWhen : undefined,
      locations: uses.flatMap(({ locations }) => locations),
    };
  });
  assignGraphqlNames(fields, previous);
  return fields;
}

function inPack(field: Field, owner: string, condition: Field["usedWhen"]): Field {
  const locations = field.locations.map((location) => `${owner}, ${location}`);
  if (!condition) return { ...field, locations };
  const demandedWhen = field.required ? condition : field.demandedWhen && [...condition, ...field.demandedWhen];
  const usedWhen = [...condition.filter(({ path }) => path !== field.path), ...(field.usedWhen ?? [])];
  return { ...field, locations, required: false, demandedWhen, usedWhen: usedWhen.length > 0 ? usedWhen : undefined };
}
