import { element, type XmlElement } from "../../../../package/xml/tree.js";

const TEXT_TYPES = ["regular", "number", "date", "currentDate", "currentTime", "calculated"];
const NO_RESULT = 25;

/** Reads the little-endian words and counted UTF-16 strings of Word's binary structures. */
class Cursor {
  #offset = 0;

  constructor(private readonly bytes: Buffer) {}

  word(): number {
    const word = this.bytes.readUInt16LE(this.#offset);
    this.#offset += 2;
    return word;
  }

  string(): string {
    const length = this.word() * 2;
    const start = this.#offset;
    this.#offset += length;
    return this.bytes.toString("utf16le", start, this.#offset);
  }

  terminatedString(): string {
    const text = this.string();
    this.word();
    return text;
  }
}

/**
 * The `w:ffData` for the `w:fldData` of a legacy form field, which is the FFData structure of the binary .doc format
 * in base64. Undefined for the data of any other field.
 */
export function readFormField(base64: string): XmlElement | undefined {
  const cursor = new Cursor(Buffer.from(base64, "base64"));
  try {
    return cursor.word() === 0xffff && cursor.word() === 0xffff ? readStructure(cursor) : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** An element with a value, or nothing for an empty one. */
function optional(name: string, value: string | number | false, more: Record<string, string> = {}): XmlElement[] {
  return value === "" || value === false ? [] : [element(`w:${name}`, { ...more, "w:val": String(value) })];
}

function readStructure(cursor: Cursor): XmlElement {
  const [flags, maxLength, boxSize] = [cursor.word(), cursor.word(), cursor.word()];
  const bits = (first: number, count = 1): number => (flags >> first) & ((1 << count) - 1);
  const kind = (["textInput", "checkBox", "ddList"] as const)[bits(0, 2)] ?? "textInput";
  const name = cursor.terminatedString();
  const initial = kind === "textInput" ? cursor.terminatedString() : cursor.word();
  const [format, help, status] = [cursor.terminatedString(), cursor.terminatedString(), cursor.terminatedString()];
  // The macros to run on entry and exit. A template has none.
  cursor.terminatedString();
  cursor.terminatedString();
  const result = bits(2, 5) !== NO_RESULT && bits(2, 5);
  const details = {
    textInput: () => [
      ...optional("type", bits(11, 3) > 0 && (TEXT_TYPES[bits(11, 3)] ?? false)),
      ...optional("default", initial),
      ...optional("maxLength", maxLength || false),
      ...optional("format", format),
    ],
    checkBox: () => [
      ...(bits(10) ? optional("size", boxSize) : [element("w:sizeAuto")]),
      ...optional("default", initial ? 1 : 0),
      ...optional("checked", result !== false && Math.min(result, 1)),
    ],
    ddList: () => [
      ...optional("result", result),
      ...optional("default", initial || false),
      ...readEntries(cursor).map((entry) => element("w:listEntry", { "w:val": entry })),
    ],
  };
  return element("w:ffData", {}, [
    element("w:name", { "w:val": name }),
    ...optional("enabled", 1 - bits(9)),
    ...optional("calcOnExit", bits(14)),
    ...optional("helpText", help, { "w:type": bits(7) ? "text" : "autoText" }),
    ...optional("statusText", status, { "w:type": bits(8) ? "text" : "autoText" }),
    element(`w:${kind}`, {}, details[kind]()),
  ]);
}

function readEntries(cursor: Cursor): string[] {
  const [, count] = [cursor.word(), cursor.word(), cursor.word()];
  return Array.from({ length: count }, () => cursor.string());
}
