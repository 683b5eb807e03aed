import { readFileSync } from "node:fs";
import validator from "@rjsf/validator-ajv8";
import { expect, it } from "vitest";
import { compileFile } from "../../src/cli/templates/local-template.js";
import { templatePaths } from "../../src/cli/templates/template-file.js";
import { FIELD_KINDS } from "../../src/fields/field.js";
import { jsonSchema } from "../../src/fields/json-schema.js";
import { sampleData } from "../../src/fields/sample-data.js";
import { check, fieldsOf } from "./schema.js";

const EXAMPLES = "examples/templates";

/** What react-jsonschema-form's default validator says, of the schema too. */
const complaints = (schema, data) => validator.validateFormData(data, schema).errors.map(({ stack }) => stack);

it.each(await templatePaths(EXAMPLES))("a form takes the data and the sample data of $name", async ({ path, name }) => {
  const { template } = await compileFile(path, {});
  const data = JSON.parse(readFileSync(`${EXAMPLES}/${name}.data.json`, "utf8"));
  expect(complaints(template.jsonSchema(), data)).toEqual([]);
  expect(complaints(template.jsonSchema(), await template.sampleData())).toEqual([]);
  expect(complaints(template.jsonSchema(), {})).not.toEqual([]);
});

it("a form takes the sample of every kind", async () => {
  const fields = fieldsOf(FIELD_KINDS.map((kind) => `${kind}:${kind}${kind.startsWith("CHOICE") ? "(a|b)" : ""}`));
  expect(complaints(jsonSchema(fields), await sampleData(fields))).toEqual([]);
});

it.each([
  ["2026-04-14T07:30", true],
  ["2026-04-14 07:30:15", true],
  ["2026-04-14T07:30:00.000Z", true],
  ["2026-04-14T07:30:00+02:00", true],
  ["2026-13-14T07:30", false],
  ["2026-04-14T25:30", false],
  ["soon", false],
])("a form and the server agree on the time %s", async (at, isTaken) => {
  const fields = fieldsOf(["at:DATETIME"]);
  expect(complaints(jsonSchema(fields), { at }).length === 0).toBe(isTaken);
  expect(!Array.isArray(await check(fields, { at }))).toBe(isTaken);
});

it("a form takes a pattern that Unicode mode would refuse", () => {
  const schemaWith = (pattern) => jsonSchema(fieldsOf(["code"], [{ path: "code", pattern }]));
  const escaped = schemaWith(String.raw`\d{3}\-[\_\\-z]\#`);
  expect(complaints(escaped, { code: "123-a#" })).toEqual([]);
  expect(complaints(escaped, { code: "123+a#" })).toEqual([expect.stringContaining("must match pattern")]);
  expect(complaints(schemaWith(String.raw`[\w-.]+`), { code: "a-b.c" })).toEqual([]);
});
