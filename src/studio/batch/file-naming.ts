import type { Field } from "../api/types.js";

/** A marker can spell only such a path. */
const PLAIN_PATH = /^[\p{L}_][\p{L}\p{N}_.]*$/u;

export function namingFields(fields: readonly Field[]): Field[] {
  return fields.filter(({ kind, path }) => ["TEXT", "CHOICE", "NUMBER"].includes(kind) && PLAIN_PATH.test(path));
}

/** The server's pattern for a name that ends in each record's value of the field. */
export function fileNamePattern(start: string | null | undefined, field: Field | undefined): string | undefined {
  if (!field) return start ?? undefined;
  const marker = `\${(${field.path}${field.kind === "NUMBER" ? "?c" : ""})!}`;
  return start ? `${start} ${marker}` : marker;
}
