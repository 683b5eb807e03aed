import type { Problem } from "../errors/docgate-error.js";
import type { Schema } from "./build-schema.js";
import type { InferredField } from "./field.js";

/** Warnings for a `required` setting that is not what a document's data is held to. */
export function unkeptSettings({ fields, settings }: Schema, uses: readonly InferredField[]): Problem[] {
  const wanted = new Map(settings.map(({ path, required }) => [path, required]));
  const needed = new Set(uses.filter((use) => use.required || use.demandedWhen).map(({ path }) => path));
  return fields.flatMap(({ path, default: fallback, blank, locations: [location] }) => {
    if (wanted.get(path) === true && fallback !== undefined) {
      const message = "The field is set to be required, but its default makes it optional. Remove one of the two.";
      return { code: "NEVER_REQUIRED", message, path, location };
    }
    if (wanted.get(path) === false && fallback === undefined && blank === undefined && needed.has(path)) {
      const message =
        "The field is set to be optional, but the template needs a value wherever it uses it. Give it a default, or type ! after its name.";
      return { code: "STILL_REQUIRED", message, path, location };
    }
    return [];
  });
}
