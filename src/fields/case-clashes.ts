import { getOrAdd } from "../collections/get-or-add.js";
import type { Problem } from "../errors/docgate-error.js";
import { splitPath } from "./field-tree.js";
import type { Field } from "./field.js";
import { foldName } from "./near-names.js";

/** Warnings for fields that differ from a sibling only by case, as AutoCorrect makes them, or by `_` and `-`. */
export function caseClashes(fields: readonly Field[]): Problem[] {
  const firsts = new Map<string, Field>();
  return fields.flatMap((field) => {
    const { parent, name } = splitPath(field.path);
    const key = `${parent}.${foldName(name)}`;
    const first = getOrAdd(firsts, key, () => field);
    if (first === field) return [];
    const place = first.locations[0] ? ` (${first.locations[0]})` : "";
    const difference = field.path.toLowerCase() === first.path.toLowerCase() ? "case" : "case or separators";
    const message = `"${field.path}" and "${first.path}"${place} differ only by ${difference}, so they are two fields. If they are one, spell them alike.`;
    return { code: "CASE_CLASH", message, path: field.path, location: field.locations[0] };
  });
}
