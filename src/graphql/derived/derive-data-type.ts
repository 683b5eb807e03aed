import {
  GraphQLBoolean,
  GraphQLEnumType,
  GraphQLInputObjectType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLString,
  type GraphQLInputType,
} from "graphql";
import { inputTypeName, type TypeNames } from "../../catalog/templates/derived-names.js";
import { derivedFields, type TemplateVersion } from "../../catalog/templates/template-version.js";
import { fieldTree, type FieldNode } from "../../fields/field-tree.js";
import type { Field, FieldKind } from "../../fields/field.js";
import { Base64Scalar, DateScalar, DateTimeScalar, DecimalScalar, JsonScalar } from "../scalars.js";

export type Derivable = Pick<TemplateVersion, "name" | "fields" | "sharedFields" | "typeNames">;

/** For a field that has neither members nor options. GraphQL has no empty input type or enum. */
const PLAIN_TYPES: Record<FieldKind, GraphQLInputType> = {
  TEXT: GraphQLString,
  LOCALIZED_TEXT: JsonScalar,
  RICH_TEXT: GraphQLString,
  NUMBER: DecimalScalar,
  BOOLEAN: GraphQLBoolean,
  DATE: DateScalar,
  DATETIME: DateTimeScalar,
  CHOICE: GraphQLString,
  CHOICES: GraphQLString,
  IMAGE: Base64Scalar,
  DOCUMENT: Base64Scalar,
  LIST: JsonScalar,
  OBJECT: JsonScalar,
  MAP: JsonScalar,
  WORD_XML: GraphQLString,
};

/** Without the characters that GraphQL source cannot hold. */
export function describe(...paragraphs: (string | undefined)[]): string {
  const text = paragraphs.filter(Boolean).join("\n\n");
  return text.replace(/(?![\t\n])[\p{Cc}\p{Cs}]/gu, "");
}

function enumType(name: string, { label, options }: Field): GraphQLEnumType {
  const values = Object.fromEntries(options.map((option) => [option.value, { description: describe(option.label) }]));
  return new GraphQLEnumType({ name, description: describe(label), values });
}

function objectType(name: string, about: string, members: FieldNode[], names: TypeNames): GraphQLInputObjectType {
  const fields = members.map((member) => {
    const { graphqlName, required, label, description } = member.field;
    const type = typeOf(member, names);
    return [
      graphqlName,
      { type: required ? new GraphQLNonNull(type) : type, description: describe(label, description) },
    ];
  });
  return new GraphQLInputObjectType({ name, description: describe(about), fields: Object.fromEntries(fields) });
}

function elementTypeOf({ field, children, item }: FieldNode, names: TypeNames): GraphQLInputType {
  if (item) return typeOf(item, names);
  const name = names.get(field.path) as string;
  if (children.length > 0) return objectType(name, field.label, children, names);
  const hasEnum = field.options.length > 0 && (field.kind === "CHOICE" || field.kind === "CHOICES");
  return hasEnum ? enumType(name, field) : PLAIN_TYPES[field.kind];
}

function typeOf(node: FieldNode, names: TypeNames): GraphQLInputType {
  if (node.field.kind === "MAP" || node.field.takes === "anything") return JsonScalar;
  const element = elementTypeOf(node, names);
  if (node.field.kind === "CHOICES") return new GraphQLList(new GraphQLNonNull(element));
  // A null item keeps its place in a list.
  return node.field.kind === "LIST" ? new GraphQLList(element) : element;
}

/** The type of the derived mutation's `data`, or undefined for a template without fields. */
export function deriveDataType(version: Derivable): GraphQLInputObjectType | undefined {
  const members = fieldTree(derivedFields(version));
  if (members.length === 0) return undefined;
  const about = `The data of the template ${version.name}.`;
  return objectType(inputTypeName(version.name), about, members, version.typeNames);
}
