import { DocgateError, type Problem } from "../errors/docgate-error.js";
import { append } from "../package/xml/editing.js";
import { allNodes, fieldTree, isWithin, splitPath } from "./field-tree.js";
import type { Field } from "./field.js";
import { assignGraphqlNames } from "./graphql-names.js";

export interface Variant {
  locale?: string | null;
  fields: readonly Field[];
}

/** The fields of the type that locale variants share. An earlier variant has first claim to names and labels. */
export function unionFields(variants: readonly Variant[]): Field[] {
  if (variants.length === 1) return [...variants[0]!.fields];
  const holders = new Map<string, { variant: Variant; field: Field }[]>();
  for (const variant of variants) {
    for (const field of variant.fields) append(holders, field.path, { variant, field });
  }

  const clashes: Problem[] = [];
  const fields: Field[] = [];
  for (const [path, uses] of holders) {
    if (clashes.some((clash) => isWithin(path, clash.path!))) continue;
    const first = uses[0]!;
    const { parent, name } = splitPath(path);
    const other = uses.find(({ field }) => field.kind !== first.field.kind);
    const item = name === "" ? undefined : holders.get(`${parent}[]`)?.find(({ field }) => field.kind !== "OBJECT");
    if (other) clashes.push(clash(other, first));
    else if (item)
      clashes.push(clash({ ...first, field: { ...first.field, path: `${parent}[]`, kind: "OBJECT" } }, item));
    else fields.push(unite(uses, holders.get(parent)?.length ?? variants.length));
  }
  if (clashes.length > 0) throw DocgateError.fromProblems("INVALID_TEMPLATE", clashes);
  assignGraphqlNames(
    fields,
    variants.flatMap((variant) => variant.fields),
  );
  return allNodes(fieldTree(fields)).map(({ field }) => field);
}

/** `possible` counts the variants that have the field's parent. */
function unite(holders: { field: Field }[], possible: number): Field {
  const uses = holders.map(({ field }) => field);
  const options = new Map(uses.flatMap((field) => field.options).map((option) => [option.label, option]));
  const required = uses.length === possible && uses.every((field) => field.required);
  return { ...uses[0]!, required, options: [...options.values()] };
}

function clash(...uses: { variant: Variant; field: Field }[]): Problem {
  const [here, there] = uses.map(({ variant: { locale }, field: { kind, locations } }) => {
    const variant = locale ? `the variant ${locale}` : "the variant without a locale";
    return `${kind} in ${variant}${locations[0] ? ` (${locations[0]})` : ""}`;
  });
  const { path, locations } = uses[0]!.field;
  const message = `The field is ${here} but ${there}. Variants share one type, so give it one kind.`;
  return { code: "KIND_CLASH", message, path, location: locations[0] };
}
