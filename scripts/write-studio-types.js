// Writes the studio's API types from schema.graphql.
import { readFileSync, writeFileSync } from "node:fs";
import {
  buildSchema,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isScalarType,
} from "graphql";
import { format, resolveConfig } from "prettier";

const TARGET = new URL("../src/studio/api/schema.ts", import.meta.url);
const SCALARS = { Int: "number", Float: "number", Boolean: "boolean", JSON: "Json" };

function nameOf(type) {
  if (isListType(type)) return `(${reference(type.ofType)})[]`;
  return isScalarType(type) ? (SCALARS[type.name] ?? "string") : type.name;
}

function reference(type) {
  return isNonNullType(type) ? nameOf(type.ofType) : `${nameOf(type)} | null`;
}

function declaration(type) {
  if (isEnumType(type)) {
    const values = type.getValues().map(({ name }) => `"${name}"`);
    return `export type ${type.name} = ${values.join(" | ")};`;
  }
  const members = Object.values(type.getFields()).map(({ name, type: own }) => {
    const isOptional = !isNonNullType(own);
    // An input leaves out what it has no value for.
    if (isInputObjectType(type) && isOptional) return `${name}?: ${reference(own)};`;
    return `${name}: ${reference(own)};`;
  });
  return `export interface ${type.name} {\n${members.join("\n")}\n}`;
}

const schema = buildSchema(readFileSync(new URL("../schema.graphql", import.meta.url), "utf8"));
const all = Object.values(schema.getTypeMap()).filter((type) => !isScalarType(type) && !type.name.startsWith("__"));
// Only the types that the studio names in types.ts are written, and those that they refer to.
const named = readFileSync(new URL("types.ts", TARGET), "utf8").match(/\w+/g);
const used = new Set(all.filter(({ name }) => named.includes(name)));
for (const type of used)
  for (const field of Object.values(type.getFields?.() ?? {})) used.add(getNamedType(field.type));
const types = all.filter((type) => used.has(type));
const source = [
  "// Written by scripts/write-studio-types.js from schema.graphql, for the types that types.ts names.",
  "export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };",
  ...types.map(declaration),
];
writeFileSync(TARGET, await format(source.join("\n\n"), { ...(await resolveConfig(TARGET)), parser: "typescript" }));
