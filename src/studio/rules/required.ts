import type { Field, FieldSettings, Template } from "../api/types.js";

const hasDefault = (setting: FieldSettings): boolean => (setting.default ?? "") !== "";

/** The setting that makes a field as required as its box shows. A default makes any field optional. */
export function withRequired(edited: FieldSettings, stored: FieldSettings, required: boolean): FieldSettings {
  if (required) return { ...edited, default: null };
  const losesDefault = hasDefault(stored) && !hasDefault(edited);
  return losesDefault || edited.required ? { ...edited, required: false } : edited;
}

/** True for an optional field that the template cannot do without in the places that use it. */
export function isNeededInUse({ warnings }: Template, { path, requiredInBranch }: Field): boolean {
  return requiredInBranch || warnings.some((warning) => warning.code === "STILL_REQUIRED" && warning.path === path);
}

/** Says where the box alone would mislead. */
export function requiredHint(template: Template, field: Field, required: boolean): string | undefined {
  if (!required) {
    return isNeededInUse(template, field)
      ? "Without a default, a value is still needed wherever the document uses it."
      : undefined;
  }
  const group = template.fields.find(({ path, required }) => !required && field.path.startsWith(`${path}.`));
  if (group) return `Only when “${group.label}” is filled in at all, since that is optional.`;
  if (field.kind === "BOOLEAN") return "“No” counts as an answer too.";
  if (field.kind === "LIST" || field.kind === "CHOICES") return "It may still be empty, unless you give a minimum.";
  return field.kind === "OBJECT" || field.kind === "MAP" ? undefined : "Untick it to give a default.";
}
