export const FIELD_KINDS = [
  "TEXT",
  "LOCALIZED_TEXT",
  "RICH_TEXT",
  "NUMBER",
  "BOOLEAN",
  "DATE",
  "DATETIME",
  "CHOICE",
  "CHOICES",
  "IMAGE",
  "LIST",
  "OBJECT",
  "MAP",
  "WORD_XML",
  "DOCUMENT",
] as const;

export const TEXT_FORMATS = ["EMAIL", "URL"] as const;

export type FieldKind = (typeof FIELD_KINDS)[number];
export type TextFormat = (typeof TEXT_FORMATS)[number];
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

export interface Option {
  label: string;
  /** The value of the derived enum. */
  value: string;
}

/** One entry of a field schema: a flat, JSON-safe list in document order, a parent before its children. */
export interface Field {
  /** `customer.name`, `measures[].text`, or `tags[]` for the item of a list or map of plain values. */
  path: string;
  graphqlName: string;
  kind: FieldKind;
  /** Within its parent. */
  required: boolean;
  label: string;
  description?: string;
  options: Option[];
  locations: string[];
  default?: Json;
  format?: TextFormat;
  pattern?: string;
  min?: number;
  max?: number;
  /** A value that takes the template's conditional branches or suits its built-ins. */
  sample?: Json;
  /** What stands in for a field that the template needs but that is optional, by a setting or as a checkbox. */
  blank?: "" | false | [] | Record<string, never>;
  /** What it takes beyond its kind: numbers and booleans as they are, for the template to format, or any JSON. */
  takes?: "scalars" | "anything";
  /** For an optional field that a branch demands and no `!` or `??` allows for: the tests of all such branches. */
  demandedWhen?: Condition[];
  /** True for a required field when the template asks whether it is empty. */
  mayBeEmpty?: true;
  /** The texts that the template compares it with. */
  suggestions?: string[];
  /** Tests that all its uses stand under. */
  usedWhen?: Condition[];
}

export interface Condition {
  /** A list in it is one that the tested and the used field share, and stands for the same item. */
  path: string;
  /** A field without a value has "". */
  values: (string | boolean | number)[];
  negated: boolean;
}

/** What the template alone says about a field, before settings and GraphQL names. */
export interface InferredField extends Pick<
  Field,
  | "path"
  | "kind"
  | "required"
  | "locations"
  | "sample"
  | "blank"
  | "takes"
  | "demandedWhen"
  | "mayBeEmpty"
  | "suggestions"
  | "usedWhen"
  | "description"
  | "default"
  | "format"
> {
  /** Labels. */
  options: string[];
  label?: string;
  /** Kinds other than `kind` that every use would also work with, so that a setting may choose one. */
  alternatives: FieldKind[];
}

/** Overrides for what the markers cannot say. */
export interface FieldSettings extends Partial<
  Pick<Field, "kind" | "required" | "label" | "description" | "default" | "format" | "pattern" | "min" | "max">
> {
  path: string;
  options?: string[];
}
