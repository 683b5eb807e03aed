import { didYouMean } from "../../errors/did-you-mean.js";
import type { Problem } from "../../errors/docgate-error.js";
import { isWithin, leadsThrough } from "../../fields/field-tree.js";
import type { Field } from "../../fields/field.js";
import { quote } from "../../fields/quote.js";

/** Whether a field's path is one of the editable ones, or lies below one. */
export function isEditable(path: string, editable: readonly string[]): boolean {
  return editable.some((outer) => path === outer || isWithin(path, outer));
}

/** Why these paths cannot be the editable ones of a link. */
export function editableFaults(fields: readonly Field[], editable: readonly string[]): Problem[] {
  if (editable.length === 0) return [{ code: "REQUIRED", path: "editable", message: "Name at least one field." }];
  const paths = fields.map(({ path }) => path);
  return editable.flatMap((path, index) => {
    const place = `editable[${index}]`;
    const [outermost = ""] = path.split("[");
    if (outermost !== path && paths.includes(outermost)) {
      const message = `A list is editable as a whole or not at all. Write ${quote(outermost)}.`;
      return { code: "PART_OF_LIST", path: place, message };
    }
    if (paths.includes(path)) return [];
    const message = `The template has no field ${quote(path)}.${didYouMean(path, paths)}`;
    return { code: "UNKNOWN_FIELD", path: place, message };
  });
}

/** Whether the form would show the value at this path, which need not be a field's. */
export function isShownOnForm(path: string, fields: readonly Field[], editable: readonly string[]): boolean {
  const hasMembers = (outer: Field): boolean => fields.some((inner) => inner.path.startsWith(`${outer.path}.`));
  return fields.some(
    (field) => leadsThrough(path, field.path) && isEditable(field.path, editable) && !hasMembers(field),
  );
}

/** The editable fields and the objects around them, with nothing that tells of a locked field. */
export function formFields(fields: readonly Field[], editable: readonly string[]): Field[] {
  return fields.flatMap((field) => {
    const isOpen = isEditable(field.path, editable);
    if (!isOpen && !editable.some((inner) => isWithin(inner, field.path))) return [];
    return {
      ...field,
      locations: [],
      default: isOpen ? field.default : undefined,
      usedWhen: field.usedWhen?.filter(({ path }) => isEditable(path, editable)),
    };
  });
}
