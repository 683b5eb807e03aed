import { FIELD_KINDS, type FieldKind } from "../../fields/field.js";

/** What a use asks of a value. */
export interface Need {
  /** For messages: "a number". */
  noun: string;
  /** The kinds that work, the likeliest first. */
  kinds: readonly FieldKind[];
  /** True when the use is no evidence for its first kind. */
  neutral?: boolean;
}

export const TEXT_KINDS: readonly FieldKind[] = ["TEXT", "CHOICE", "RICH_TEXT", "WORD_XML"];

export const ANY: Need = { noun: "a value", kinds: FIELD_KINDS, neutral: true };
export const PRINTABLE: Need = {
  noun: "something to print",
  kinds: [...TEXT_KINDS, "NUMBER", "DATE", "DATETIME", "BOOLEAN", "LOCALIZED_TEXT", "CHOICES"],
  neutral: true,
};
export const COMPARABLE: Need = {
  noun: "something to compare",
  kinds: [...TEXT_KINDS, "NUMBER", "DATE", "DATETIME", "BOOLEAN"],
  neutral: true,
};
export const WORDS: Need = { noun: "text", kinds: [...TEXT_KINDS, "LOCALIZED_TEXT"] };
/** As in FreeMarker, a number or date is formatted where text is needed. */
export const TEXT: Need = { noun: "text", kinds: [...WORDS.kinds, "NUMBER", "DATE", "DATETIME"] };
export const NUMBER: Need = { noun: "a number", kinds: ["NUMBER"] };
export const BOOLEAN: Need = { noun: "true or false", kinds: ["BOOLEAN"] };
export const DATE: Need = { noun: "a date", kinds: ["DATE", "DATETIME"] };
export const DATETIME: Need = { noun: "a date with a time", kinds: ["DATETIME"] };
export const ORDERED: Need = { noun: "a number or date", kinds: ["NUMBER", "DATE", "DATETIME"] };
export const LIST: Need = { noun: "a list", kinds: ["LIST", "CHOICES"] };
export const OBJECT: Need = { noun: "an object", kinds: ["OBJECT"] };
export const MAP: Need = { noun: "a map", kinds: ["MAP"] };
export const SIZED: Need = { noun: "a list", kinds: [...LIST.kinds, "MAP"] };

const OF_KIND: Record<FieldKind, Need> = {
  TEXT: WORDS,
  CHOICE: WORDS,
  RICH_TEXT: { noun: "rich text", kinds: ["RICH_TEXT", "TEXT"] },
  LOCALIZED_TEXT: { noun: "localized text", kinds: ["LOCALIZED_TEXT"] },
  IMAGE: { noun: "a picture", kinds: ["IMAGE"] },
  DOCUMENT: { noun: "a document", kinds: ["DOCUMENT"] },
  CHOICES: LIST,
  NUMBER,
  BOOLEAN,
  DATE,
  DATETIME,
  LIST,
  OBJECT,
  MAP,
  WORD_XML: WORDS,
};

export function needOf(kind: FieldKind): Need {
  return OF_KIND[kind];
}
