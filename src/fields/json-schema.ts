import { fieldTree, type FieldNode } from "./field-tree.js";
import { DOCX_TYPE } from "./sample/sample-document.js";
import type { Field, Json } from "./field.js";
import { portable } from "./pattern.js";

type Schema = Record<string, Json | undefined>;

const FORMATS = { EMAIL: "email", URL: "uri" };
// The format `date-time` would refuse a local time, which has no offset and often no seconds.
const DAY = "\\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\\d|3[01])";
const TIME = "([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d(\\.\\d+)?)?";
const OFFSET = "[Zz]|[+-]\\d\\d(:?\\d\\d)?";
const DATE_TIME = { pattern: `^${DAY}[Tt ]${TIME}(${OFFSET})?$`, examples: ["2026-03-31T14:30"] };

/**
 * JSON Schema of the data in its plainest spelling. `x-kind` tells a form which control fits. It means the same in
 * draft 7 and 2020-12, and has no `$schema`, since a validator for one of them refuses the name of the other.
 */
export function jsonSchema(fields: readonly Field[]): Json {
  return objectSchema(fieldTree(fields));
}

function compact(schema: Schema): Record<string, Json> {
  return Object.fromEntries(Object.entries(schema).filter((entry): entry is [string, Json] => entry[1] !== undefined));
}

function objectSchema(members: readonly FieldNode[]): Record<string, Json> {
  const required = members.filter(({ field }) => field.required).map(({ name }) => name);
  return compact({
    type: "object",
    properties: Object.fromEntries(members.map((member) => [member.name, fieldSchema(member)])),
    required: required.length > 0 ? required : undefined,
    additionalProperties: false,
  });
}

function fieldSchema(node: FieldNode): Json {
  const { label, description, kind } = node.field;
  return compact({
    title: label,
    description,
    ...(node.field.takes === "anything" ? {} : kindSchema(node)),
    default: node.field.default,
    "x-kind": kind,
  });
}

function itemSchema({ children, item }: FieldNode): Json {
  if (item) return fieldSchema(item);
  return children.length > 0 ? { ...objectSchema(children), "x-kind": "OBJECT" } : {};
}

function kindSchema(node: FieldNode): Schema {
  const { field, children } = node;
  const { min, max, format, pattern } = field;
  const text = { type: "string", minLength: min, maxLength: max };
  const list = { type: "array", minItems: min, maxItems: max };
  const choice = { type: "string", enum: field.options.map(({ label }) => label) };
  switch (field.kind) {
    case "TEXT":
    case "WORD_XML":
      return { ...text, format: format && FORMATS[format], pattern: pattern && portable(pattern) };
    case "RICH_TEXT":
      return text;
    case "LOCALIZED_TEXT":
      return { type: "object", additionalProperties: compact(text), minProperties: 1 };
    case "NUMBER":
      return { type: "number", minimum: min, maximum: max };
    case "BOOLEAN":
      return { type: "boolean" };
    case "DATE":
      return { type: "string", format: "date" };
    case "DATETIME":
      return { type: "string", ...DATE_TIME };
    case "CHOICE":
      return choice;
    case "CHOICES":
      return { ...list, items: choice, uniqueItems: true };
    case "IMAGE":
      return { type: "string", contentMediaType: "image/*" };
    case "DOCUMENT":
      return { type: "string", contentMediaType: DOCX_TYPE };
    case "OBJECT":
      return children.length > 0 ? objectSchema(children) : { type: "object", additionalProperties: true };
    case "LIST":
      return { ...list, items: itemSchema(node) };
    case "MAP":
      return { type: "object", additionalProperties: itemSchema(node), minProperties: min, maxProperties: max };
  }
}
