// The container that TrueType and OpenType fonts share: a list of tables for each face.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { basename } from "node:path";

/** Why a font cannot be used, as the end of a sentence about it. */
export class UnusableFont extends Error {}

export const DAMAGED = "is damaged";

/** Bytes that are read only where they are needed, since an East Asian font has tens of megabytes. */
export interface FontSource {
  name: string;
  size: number;
  read(start: number, length: number): Buffer;
  isUnchanged(): boolean;
}

export function fileSource(path: string): FontSource {
  const { size } = statSync(path);
  return {
    name: basename(path),
    size,
    isUnchanged: () => statSync(path, { throwIfNoEntry: false })?.size === size,
    read(start, length) {
      const bytes = Buffer.alloc(length);
      const file = openSync(path, "r");
      try {
        readSync(file, bytes, 0, length, start);
      } finally {
        closeSync(file);
      }
      return bytes;
    },
  };
}

export function bufferSource(name: string, bytes: Buffer): FontSource {
  return {
    name,
    size: bytes.length,
    read: (start, length) => bytes.subarray(start, start + length),
    isUnchanged: () => true,
  };
}

const HEADER_BYTES = 12;
const ENTRY_BYTES = 16;
const MOST_FACES = 256;
const SIGNATURES = new Set(["\0\x01\0\0", "true", "OTTO"]);

/** The tables of one face. */
export class FontTables {
  readonly #places = new Map<string, { start: number; length: number }>();

  /** Returns each face of a file. Only a collection has several. */
  static allIn(source: FontSource): FontTables[] {
    const header = readWithin(source, 0, HEADER_BYTES);
    if (header.toString("latin1", 0, 4) !== "ttcf") return [new FontTables(source, 0)];
    const count = Math.min(header.readUInt32BE(8), MOST_FACES);
    const starts = readWithin(source, HEADER_BYTES, count * 4);
    return Array.from({ length: count }, (_, index) => new FontTables(source, starts.readUInt32BE(index * 4)));
  }

  constructor(
    readonly source: FontSource,
    start: number,
  ) {
    const header = readWithin(source, start, HEADER_BYTES);
    if (!SIGNATURES.has(header.toString("latin1", 0, 4))) throw new UnusableFont("is no TrueType or OpenType font");
    const entries = readWithin(source, start + HEADER_BYTES, header.readUInt16BE(4) * ENTRY_BYTES);
    for (let at = 0; at < entries.length; at += ENTRY_BYTES) {
      const place = { start: entries.readUInt32BE(at + 8), length: entries.readUInt32BE(at + 12) };
      if (place.start + place.length > source.size) throw new UnusableFont(DAMAGED);
      if (place.length > 0) this.#places.set(entries.toString("latin1", at, at + 4), place);
    }
  }

  has(tag: string): boolean {
    return this.#places.has(tag);
  }

  /** Returns the start of a table. What the font lacks of it is zero. */
  fields(tag: string, length: number): Buffer {
    return Buffer.concat([this.read(tag, length)], length);
  }

  read(tag: string, most = Infinity): Buffer {
    const place = this.#places.get(tag);
    return place ? this.source.read(place.start, Math.min(place.length, most)) : Buffer.alloc(0);
  }

  /** Returns a font file that has only these tables. */
  extract(tags: readonly string[]): Buffer {
    const present = tags.filter((tag) => this.has(tag)).sort();
    const directory = Buffer.alloc(HEADER_BYTES + present.length * ENTRY_BYTES);
    directory.write(this.has("CFF ") ? "OTTO" : "\0\x01\0\0", "latin1");
    directory.writeUInt16BE(present.length, 4);
    const parts: Buffer[] = [directory];
    let end = directory.length;
    for (const [index, tag] of present.entries()) {
      const table = this.read(tag);
      const padding = Buffer.alloc(-table.length & 3);
      const entry = HEADER_BYTES + index * ENTRY_BYTES;
      directory.write(tag, entry, "latin1");
      directory.writeUInt32BE(end, entry + 8);
      directory.writeUInt32BE(table.length, entry + 12);
      parts.push(table, padding);
      end += table.length + padding.length;
    }
    return Buffer.concat(parts);
  }
}

function readWithin(source: FontSource, start: number, length: number): Buffer {
  if (start + length > source.size) throw new UnusableFont(DAMAGED);
  return source.read(start, length);
}
