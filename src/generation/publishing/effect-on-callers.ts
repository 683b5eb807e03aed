import { derivedFields, type TemplateVersion } from "../../catalog/templates/template-version.js";
import { formatOfOutput } from "../../engine/formats.js";
import type { Problem } from "../../errors/docgate-error.js";
import { breakingChanges } from "../../fields/breaking-changes.js";
import { newDemands } from "../../fields/new-demands.js";

export interface Effect {
  breaks: Problem[];
  warnings: Problem[];
}

/** `before` is what callers of the version's locale get now, which for a new locale is another variant. */
export function effectOnCallers(version: TemplateVersion, newest: TemplateVersion, before: TemplateVersion): Effect {
  const breaks = breakingChanges(derivedFields(newest), derivedFields(version));
  const warnings = newDemands(before.fields, version.fields);

  // A field that only this locale requires is optional in the shared type, yet this locale's callers must send it.
  const demands = breakingChanges(before.fields, version.fields).filter(
    ({ code, path }) => code.includes("REQUIRED") && !breaks.some((found) => found.path === path),
  );
  if (before.locale === version.locale) breaks.push(...demands);
  else {
    for (const demand of demands) {
      const message = `This variant requires ${demand.path}, and the one that its callers get now does not. If they need not send it, type ! after its name, or give it a default.`;
      warnings.push({ ...demand, code: "NEEDED_BY_VARIANT", message });
    }
  }

  if (before.eInvoice && !version.eInvoice)
    breaks.unshift({ code: "FORMAT_CHANGED", message: "Callers who get an e-invoice now would get a plain PDF." });

  const [old, fresh] = [before.defaultFormat, version.defaultFormat];
  const change = { code: "FORMAT_CHANGED", message: `Callers who get ${old} now would get ${fresh}.` };
  if (formatOfOutput(old) !== formatOfOutput(fresh)) breaks.unshift(change);
  else if (old !== fresh)
    warnings.unshift({ ...change, message: `${change.message} They can ask for the format ${old}.` });
  return { breaks, warnings };
}
