import { Decimal } from "decimal.js";
import { GraphQLError, GraphQLScalarType, Kind, type ValueNode } from "graphql";
import { doubtfulSeparator } from "../fields/parse-number.js";
import { plainDigits } from "../fields/plain-digits.js";
import { describeValue } from "../fields/quote.js";

type Variables = Readonly<Record<string, unknown>> | null | undefined;

/** Like graphql's valueFromASTUntyped, but a number that a double would damage stays text. */
export function literalValue(node: ValueNode, variables?: Variables): unknown {
  switch (node.kind) {
    case Kind.INT:
    case Kind.FLOAT:
      return new Decimal(node.value).equals(Number(node.value)) ? Number(node.value) : node.value;
    case Kind.LIST:
      return node.values.map((item) => literalValue(item, variables));
    case Kind.OBJECT:
      return Object.fromEntries(node.fields.map(({ name, value }) => [name.value, literalValue(value, variables)]));
    case Kind.VARIABLE:
      return variables && Object.hasOwn(variables, node.name.value) ? variables[node.name.value] : undefined;
    case Kind.NULL:
      return null;
    default:
      return node.value;
  }
}

interface InputScalar {
  name: string;
  description: string;
  types: string[];
  serialize?: (value: unknown) => unknown;
  convert?: (value: unknown) => unknown;
}

/** Checks the JSON type only. The content is for the validator, which both kinds of mutation share. */
function scalar({ types, convert, ...config }: InputScalar): GraphQLScalarType {
  const parseValue = (value: unknown): unknown => {
    if (types.includes(typeof value)) return convert ? convert(value) : value;
    throw new GraphQLError(`${config.name} takes a ${types.join(" or a ")}, not ${describeValue(value)}.`);
  };
  return new GraphQLScalarType({
    ...config,
    parseValue,
    parseLiteral: (node, variables) => parseValue(literalValue(node, variables)),
  });
}

export const JsonScalar = new GraphQLScalarType({
  name: "JSON",
  description: "Any JSON value.",
  parseValue: (value) => value,
  parseLiteral: literalValue,
});

export const Base64Scalar = scalar({
  name: "Base64",
  description: "Bytes as base64 text. Input may have line breaks or be a `data:` URI.",
  types: ["string"],
});

export const DateTimeScalar = scalar({
  name: "DateTime",
  description: "An ISO 8601 date and time, such as `2026-03-04T14:30:00Z`. Input without an offset is never shifted.",
  types: ["string"],
  serialize: (date) => (date as Date).toISOString(),
});

export const DateScalar = scalar({
  name: "Date",
  description: "An ISO 8601 date, such as `2026-03-04`.",
  types: ["string"],
});

export const DecimalScalar = scalar({
  name: "Decimal",
  description: 'An exact number: `12.5`, or `"12.50"` as text. No digit is lost.',
  types: ["number", "string"],
  convert: keepDecimalPoint,
});

/** A locale may read the text `1.250` as 1250, but none can misread a number, which holds these few digits exactly. */
function keepDecimalPoint(value: unknown): unknown {
  if (typeof value !== "string") return value;
  const text = plainDigits(value);
  return doubtfulSeparator(text) === "." ? Number(text) : value;
}
