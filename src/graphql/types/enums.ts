import "reflect-metadata";
import { registerEnumType } from "type-graphql";
import type { Role } from "../../catalog/principal.js";
import { FILE_TYPES } from "../../engine/formats.js";
import type { FieldKind, TextFormat } from "../../fields/field.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import type { ChangeType } from "../../generation/publishing/field-changes.js";

/** An enum from the description of each value. GraphQL spells the values in capitals. */
export function enumOf<Value extends string>(name: string, description: string, values: Record<Value, string>): object {
  const entries = Object.entries<string>(values);
  const members = Object.fromEntries(entries.map(([value]) => [value.toUpperCase(), value]));
  const valuesConfig = Object.fromEntries(entries.map(([value, text]) => [value.toUpperCase(), { description: text }]));
  registerEnumType(members, { name, description, valuesConfig });
  return members;
}

export const DocumentFormatEnum = enumOf(
  "DocumentFormat",
  "The kind of file to generate.",
  Object.fromEntries(Object.entries(FILE_TYPES).map(([name, { description }]) => [name, description])),
);

export const PdfEngineEnum = enumOf<PdfEngine>("PdfEngine", "What lays out the pages of a PDF.", {
  BUILT_IN: "docgate itself, for the Word documents that it understands whole.",
  LIBREOFFICE: "LibreOffice, which the server must have.",
});

export const TextFormatEnum = enumOf<TextFormat>("TextFormat", "What a text must look like.", {
  EMAIL: "An email address.",
  URL: "A web address.",
});

export const FieldKindEnum = enumOf<FieldKind>("FieldKind", "What a field holds.", {
  TEXT: "Plain text.",
  LOCALIZED_TEXT: "Texts by language tag.",
  RICH_TEXT: "HTML or Markdown.",
  NUMBER: "An exact decimal number.",
  BOOLEAN: "True or false.",
  DATE: "A date without a time.",
  DATETIME: "A date and a time.",
  CHOICE: "One of the options.",
  CHOICES: "Any number of the options.",
  IMAGE: "A picture, as base64 or a `data:` URI.",
  LIST: "Any number of items.",
  OBJECT: "A group of fields.",
  MAP: "An object with keys of the caller's choosing, whose values are alike.",
  DOCUMENT: "A Word document (.docx), as base64 or a `data:` URI.",
  WORD_XML: "Text that may hold Word XML, in a hand-edited .ftl.",
});

export const ChangeTypeEnum = enumOf<ChangeType>("ChangeType", "What happened to a field.", {
  ADDED: "It is new.",
  REMOVED: "It is gone.",
  CHANGED: "Its kind, options or rules differ.",
});

export const RoleEnum = enumOf<Role>("Role", "What a credential may do.", {
  admin: "Everything.",
  generate: "Read fields and generate documents.",
});
