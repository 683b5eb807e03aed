import { type ArgType, type ColumnType, ColumnTypeEnum } from "@prisma/driver-adapter-utils";

// The declared types that Prisma's migrations use for this schema.
const DECLARED_TYPES: Record<string, ColumnType | undefined> = {
  TEXT: ColumnTypeEnum.Text,
  INTEGER: ColumnTypeEnum.Int32,
  BIGINT: ColumnTypeEnum.Int64,
  BOOLEAN: ColumnTypeEnum.Boolean,
  DATETIME: ColumnTypeEnum.DateTime,
  BLOB: ColumnTypeEnum.Bytes,
};

/** A computed column has no declared type, so one of its values tells. */
export function columnType(declared: string | null | undefined, value: unknown): ColumnType {
  const known = DECLARED_TYPES[declared?.toUpperCase() ?? ""];
  if (known !== undefined) return known;
  if (typeof value === "string") return ColumnTypeEnum.Text;
  if (typeof value === "number") return ColumnTypeEnum.Double;
  return value instanceof Uint8Array ? ColumnTypeEnum.Bytes : ColumnTypeEnum.Int64;
}

export function toResult(value: unknown): unknown {
  if (typeof value !== "bigint") return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** Dates are compared as text, so their spelling is part of the catalog's format. */
function dateText(date: Date): string {
  return date.toISOString().replace("Z", "+00:00");
}

export function toParameter(value: unknown, type: ArgType | undefined): unknown {
  if (typeof value === "boolean") return Number(value);
  if (value instanceof Date) return dateText(value);
  if (typeof value !== "string") return value;
  switch (type?.scalarType) {
    case "datetime":
      return dateText(new Date(value));
    case "bytes":
      return Buffer.from(value, "base64");
    case "int":
    case "bigint":
      return BigInt(value);
    default:
      // The driver ends a text at NUL, which would let one name stand for another.
      return value.replaceAll("\0", "\ufffd");
  }
}
