import { inflateSync } from "node:zlib";

const XREF_ENTRY = /(\d{10}) \d{5} [nf]/g;
const END_OF_DICTIONARY = /\bstream\r?\n|\bendobj\b/g;

/**
 * The objects of a PDF as LibreOffice writes it: one table of offsets, no encryption and no streams of objects. An
 * object is the text of its dictionary.
 */
export class PdfObjects {
  readonly #text: string;
  readonly #offsets: number[];
  readonly trailer: string;

  constructor(private readonly bytes: Buffer) {
    this.#text = bytes.toString("latin1");
    const start = Number(/startxref\s+(\d+)/.exec(this.#text.slice(-100))?.[1]);
    const [table = "", trailer = ""] = this.#text.slice(start).split("trailer");
    this.#offsets = [...table.matchAll(XREF_ENTRY)].map(([, offset]) => Number(offset));
    this.trailer = trailer;
  }

  object(number: number | undefined): string {
    const start = number === undefined ? undefined : this.#offsets[number];
    return start === undefined ? "" : this.#text.slice(start, this.#endOf(start));
  }

  /** Empty for an object that has none. */
  stream(number: number | undefined): Buffer {
    const dictionary = this.object(number);
    if (!/stream\s+$/.test(dictionary.slice(-10))) return Buffer.alloc(0);
    const start = this.#offsets[number!]! + dictionary.length;
    const lengthObject = referenceIn(dictionary, "Length");
    const [, length] =
      (lengthObject ? /obj\s+(\d+)/.exec(this.object(lengthObject)) : /\/Length (\d+)/.exec(dictionary)) ?? [];
    const content = this.bytes.subarray(start, start + Number(length));
    return dictionary.includes("/FlateDecode") ? inflateSync(content) : content;
  }

  #endOf(start: number): number {
    END_OF_DICTIONARY.lastIndex = start;
    return END_OF_DICTIONARY.test(this.#text) ? END_OF_DICTIONARY.lastIndex : start;
  }
}

/** The number of the object that a key refers to. */
export function referenceIn(dictionary: string, key: string): number | undefined {
  const found = new RegExp(`/${key}\\s+(\\d+) 0 R`).exec(dictionary);
  return found ? Number(found[1]) : undefined;
}

/** The numbers in the array under a key. Of references, they are the objects' numbers. */
export function numbersIn(dictionary: string, key: string): number[] {
  const items = new RegExp(`/${key}\\s*\\[([^\\]]*)`).exec(dictionary)?.[1] ?? "";
  return (items.replace(/ 0 R/g, "").match(/-?[\d.]+/g) ?? []).map(Number);
}
