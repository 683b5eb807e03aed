import { updateTemplate } from "../api/operations.js";
import { refreshCatalog } from "../api/query-client.js";
import { withCode } from "../api/request.js";
import type { FieldSettings, Rules, Template, TemplateSummary, Variant } from "../api/types.js";
import { variantName } from "../template/variant-name.js";

/** Labels, help texts, options and defaults are in a variant's own language. These are not. */
const SHARED = ["required", "format", "pattern", "min", "max"] as const;

/** The other variants that have the field, each with its rules there. */
export function otherVariants({ variants, locale }: Template, path: string): (Variant & { rules: Rules })[] {
  return variants.flatMap((variant) => {
    const rules = variant.fields.find((field) => field.path === path);
    return rules && variant.locale !== locale ? { ...variant, rules } : [];
  });
}

function differ(a: Rules, b: Partial<FieldSettings>): boolean {
  return SHARED.some((rule) => (a[rule] ?? "") !== (b[rule] ?? ""));
}

/** The names of the variants that hold the field to other rules. */
export function differingVariants(template: Template, field: Rules): string[] {
  return otherVariants(template, field.path)
    .filter(({ rules }) => differ(rules, field))
    .map(({ locale }) => variantName(locale));
}

function withoutBlanks(settings: FieldSettings): FieldSettings {
  const options = settings.options?.map((option) => option.trim()).filter(Boolean);
  const entries = Object.entries({ ...settings, options: options?.length ? options : null });
  return { path: settings.path, ...Object.fromEntries(entries.filter(([, value]) => (value ?? "") !== "")) };
}

/** Replaces one field's setting in one variant. */
export function saveSetting(
  name: string,
  { locale, version, settings }: Omit<Variant, "fields">,
  setting: FieldSettings,
  allowBreaking: boolean,
): Promise<TemplateSummary> {
  const all = [...settings.filter(({ path }) => path !== setting.path), setting].map(withoutBlanks);
  const fields = all.filter((one) => Object.keys(one).length > 1);
  return updateTemplate({ name, locale, basedOn: version, fields, allowBreaking });
}

/** Gives the other variants the rules that this one has just got. */
export async function shareRules(template: Template, wanted: FieldSettings, allowBreaking: boolean): Promise<void> {
  const { path, required, format, pattern, min, max } = wanted;
  for (const variant of otherVariants(template, path).filter(({ rules }) => differ(rules, wanted))) {
    const theirs = { ...variant.settings.find((setting) => setting.path === path), path, format, pattern, min, max };
    const demand = required ? { required, default: null } : { required };
    const setting = variant.rules.required === required ? theirs : { ...theirs, ...demand };
    await saveSetting(template.name, variant, setting, allowBreaking).catch(async (error: Error) => {
      // The next try must be based on the versions that were saved before this one failed.
      await refreshCatalog();
      if (withCode(error, "BREAKING_CHANGE")) throw error;
      throw new Error(`The rules are saved here, but not yet in “${variantName(variant.locale)}”. ${error.message}`);
    });
  }
}
