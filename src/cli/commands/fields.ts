import type { Field } from "../../fields/field.js";
import { table } from "../table.js";
import { compileFile, type TemplateOptions } from "../templates/local-template.js";

interface FieldsOptions extends TemplateOptions {
  json?: boolean;
  sample?: boolean;
  jsonSchema?: boolean;
}

export async function fields(path: string, options: FieldsOptions): Promise<void> {
  const { template } = await compileFile(path, options);
  const printJson = (value: unknown): void => console.log(JSON.stringify(value, null, 2));
  if (options.sample) printJson(await template.sampleData());
  else if (options.jsonSchema) printJson(template.jsonSchema());
  else if (options.json) printJson(template.fields);
  else if (template.fields.length === 0) console.log("The template has no fields.");
  else console.log(table(["FIELD", "KIND", "REQUIRED", "PLACE", "OPTIONS"], template.fields.map(row)));
}

function row({ path, kind, required, locations, options }: Field): string[] {
  const others = locations.length > 1 ? ` (and ${locations.length - 1} more)` : "";
  const labels = options.map(({ label }) => label).join("; ");
  return [path, kind, required ? "yes" : "no", (locations[0] ?? "") + others, labels];
}
