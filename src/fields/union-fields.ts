import { DocgateError, type Problem } from "../errors/docgate-error.js";
import { append } from "../package/xml/editing.js";
import { allNodes, fieldTree, isWithin, splitPath } from "./field-tree.js";
import type { Field } from "./field.js";
import { assignGraphqlNames } from "./graphql-names.js";

export interface Variant {
  locale?: string | null;
  fields: readonly Field[];
}

export interface FieldOwner {
  /** For messages, such as "the variant de". */
  name: string;
  fields: readonly Field[];
}

interface Use {
  owner: FieldOwner;
  field: Field;
}

/** The fields of the type that locale variants share. An earlier variant has first claim to names and labels. */
export function unionFields(variants: readonly Variant[]): Field[] {
  if (variants.length === 1) return [...variants[0]!.fields];
  const owners = variants.map(({ locale, fields }) => ({
    name: locale ? `the variant ${locale}` : "the variant without a locale",
    fields,
  }));
  const fields = unite(owners, "Variants share one type", (uses, possible) => ({
    ...uses[0]!,
    required: uses.length === possible && uses.every((field) => field.required),
  }));
  assignGraphqlNames(
    fields,
    variants.flatMap((variant) => variant.fields),
  );
  return fields;
}

/**
 * Makes one field of all that have one path, with the options of all. It fails where their kinds differ, and gives
 * `reason`. `merge` settles the rest, and is told how many owners have the field's parent.
 */
export function unite(
  owners: readonly FieldOwner[],
  reason: string,
  merge: (uses: Field[], possible: number) => Field,
): Field[] {
  const byPath = new Map<string, Use[]>();
  for (const owner of owners) {
    for (const field of owner.fields) append(byPath, field.path, { owner, field });
  }

  const clashes: Problem[] = [];
  const fields: Field[] = [];
  for (const [path, uses] of byPath) {
    if (clashes.some((clash) => isWithin(path, clash.path!))) continue;
    const first = uses[0]!;
    const { parent, name } = splitPath(path);
    const other = uses.find(({ field }) => field.kind !== first.field.kind);
    const item = name === "" ? undefined : byPath.get(`${parent}[]`)?.find(({ field }) => field.kind !== "OBJECT");
    if (other) clashes.push(clash(reason, other, first));
    else if (item)
      clashes.push(clash(reason, { ...first, field: { ...first.field, path: `${parent}[]`, kind: "OBJECT" } }, item));
    else {
      const alike = uses.map(({ field }) => field);
      const options = new Map(alike.flatMap((field) => field.options).map((option) => [option.label, option]));
      fields.push({ ...merge(alike, byPath.get(parent)?.length ?? owners.length), options: [...options.values()] });
    }
  }
  if (clashes.length > 0) throw DocgateError.fromProblems("INVALID_TEMPLATE", clashes);
  return allNodes(fieldTree(fields)).map(({ field }) => field);
}

function clash(reason: string, ...uses: Use[]): Problem {
  const [here, there] = uses.map(({ owner, field: { kind, locations } }) => {
    const place = locations[0]?.replace(`${owner.name}, `, "");
    return `${kind} in ${owner.name}${place ? ` (${place})` : ""}`;
  });
  const { path, locations } = uses[0]!.field;
  const message = `The field is ${here} but ${there}. ${reason}, so give it one kind.`;
  return { code: "KIND_CLASH", message, path, location: locations[0] };
}
