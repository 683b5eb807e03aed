import { markData } from "../data-markup.js";
import { DecimalSigns } from "../decimal-signs.js";
import type { FieldNode } from "../field-tree.js";
import type { Field } from "../field.js";
import { createHash } from "../value.js";
import { choiceReader, choicesReader, readBoolean } from "./choice-reader.js";
import { readDocument } from "./document-reader.js";
import { listReader, type Fallback } from "./list-reader.js";
import { mapReader } from "./map-reader.js";
import { momentReader } from "./moment-reader.js";
import { isNumeric, numberReader } from "./number-reader.js";
import { fillAbsent, objectReader, type Member } from "./object-reader.js";
import { pictureReader } from "./picture-reader.js";
import { isRecord, type Reader } from "./reading.js";
import { localizedTextReader, textReader } from "./text-reader.js";
import { readUntyped } from "./untyped-reader.js";

/** Compiles a field into closures. `shared` is the same field in the union of all locale variants. */
export function fieldReader(node: FieldNode, shared?: FieldNode): Member {
  const { field, name, children } = node;
  const members = memberReaders(children, shared?.children ?? []);
  const read = widen(field, readerOf(node, members, shared));
  const fallback = fallbackOf(node, members, read);
  const takesAnyNumber = field.kind === "NUMBER" && field.min === undefined && field.max === undefined;
  return { name, graphqlName: field.graphqlName, required: field.required, read, takesAnyNumber, fallback };
}

export function memberReaders(nodes: readonly FieldNode[], shared: readonly FieldNode[]): Member[] {
  const twins = new Map(shared.map((node) => [node.name, node]));
  return nodes.map((node) => fieldReader(node, twins.get(node.name)));
}

function widen({ takes, kind }: Field, read: Reader): Reader {
  if (!takes) return read;
  return (given, reading) => {
    const isScalar = typeof given === "boolean" || isNumeric(given);
    if (takes === "scalars") return isScalar ? readUntyped(given, reading) : read(given, reading);
    return typeof given === "string" && kind === "WORD_XML" ? read(given, reading) : readUntyped(given, reading);
  };
}

function readerOf(node: FieldNode, members: Member[], shared: FieldNode | undefined): Reader {
  const { field } = node;
  switch (field.kind) {
    case "TEXT":
    case "RICH_TEXT":
      return textReader(field);
    case "WORD_XML": {
      const read = textReader(field);
      return (given, reading) => {
        const text = read(given, reading);
        return typeof text === "string" ? markData(text) : text;
      };
    }
    case "LOCALIZED_TEXT":
      return localizedTextReader(field);
    case "NUMBER":
      return numberReader(field);
    case "BOOLEAN":
      return readBoolean;
    case "DATE":
    case "DATETIME":
      return momentReader(field);
    case "CHOICE":
      return choiceReader(field, shared?.field.options ?? []);
    case "CHOICES":
      return choicesReader(field, shared?.field.options ?? []);
    case "IMAGE":
      return pictureReader(field);
    case "DOCUMENT":
      return readDocument;
    case "OBJECT":
      if (members.length > 0) return objectReader(members, shared?.children ?? []);
      return (given, reading) => (isRecord(given) ? readUntyped(given, reading) : reading.expected("an object", given));
    case "MAP":
    case "LIST": {
      const item = node.item && fieldReader(node.item, shared?.item);
      const readItem = item?.read ?? (members.length > 0 ? objectReader(members, shared?.children ?? []) : readUntyped);
      if (field.kind === "MAP") return mapReader(field, readItem, item?.fallback);
      const read = listReader(readItem, item?.fallback);
      return (given, reading) => {
        reading.checkSize(field, Array.isArray(given) ? given.length : 1, "item");
        return read(given, reading);
      };
    }
  }
}

/** True for a field with a default, and for an object that its members' defaults alone make complete. */
function hasDefault({ field, children }: FieldNode): boolean {
  if (field.default !== undefined) return true;
  return field.kind === "OBJECT" && children.some(hasDefault) && !children.some((child) => child.field.required);
}

function fallbackOf(node: FieldNode, members: Member[], read: Reader): Fallback | undefined {
  const { field } = node;
  if (field.default !== undefined) {
    return (reading) => {
      // A default means the same in every locale, and beside any data.
      const { locale, signs } = reading;
      reading.signs = new DecimalSigns();
      reading.locale = undefined;
      const value = read(field.default, reading);
      reading.locale = locale;
      reading.signs = signs;
      return value;
    };
  }
  if (field.kind === "OBJECT" && (field.blank || hasDefault(node))) {
    return (reading) => fillAbsent(createHash(), members, reading, false);
  }
  return field.blank === undefined ? undefined : (reading) => readUntyped(field.blank, reading);
}
