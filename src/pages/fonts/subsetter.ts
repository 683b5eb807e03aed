// harfbuzzjs ships HarfBuzz's subsetter as bare WebAssembly, so this file speaks its C interface.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { once } from "../../collections/once.js";
import { bufferSource, DAMAGED, FontTables, UnusableFont } from "./font-file.js";

type Call =
  | "malloc"
  | "hb_blob_create"
  | "hb_blob_destroy"
  | "hb_blob_get_data"
  | "hb_blob_get_length"
  | "hb_face_create"
  | "hb_face_destroy"
  | "hb_face_reference_blob"
  | "hb_set_add"
  | "hb_subset_input_create_or_fail"
  | "hb_subset_input_destroy"
  | "hb_subset_input_glyph_set"
  | "hb_subset_input_set_flags"
  | "hb_subset_or_fail";
type HarfBuzz = Record<Call, (...values: number[]) => number> & { memory: { buffer: ArrayBuffer } };

// Node's types leave this global to those of the browser.
declare const WebAssembly: {
  Module: new (bytes: Buffer) => object;
  Instance: new (module: object) => { exports: HarfBuzz };
};

const compiled = once(() => {
  const path = createRequire(import.meta.url).resolve("harfbuzzjs/dist/harfbuzz-subset.wasm");
  return new WebAssembly.Module(readFileSync(path));
});

const OUTLINE_TABLES = ["head", "hhea", "hmtx", "maxp", "loca", "glyf", "cvt ", "fpgm", "prep", "CFF "];
const FLAGS = { noHinting: 0x1, retainIds: 0x2, desubroutinize: 0x4 };
const WRITABLE = 2;

/** Cuts one face down to some of its glyphs. Each has a memory of its own, which a damaged font cannot spoil for others. */
export class Subsetter {
  /** The bytes of the font that it holds. */
  readonly size: number;
  readonly #hb = new WebAssembly.Instance(compiled()).exports;
  readonly #face: number;
  readonly #isCff: boolean;
  readonly #isCidKeyed: boolean;

  constructor(
    tables: FontTables,
    readonly keepsHints: boolean,
  ) {
    const hb = this.#hb;
    const bytes = tables.extract(OUTLINE_TABLES);
    this.size = bytes.length;
    const start = hb.malloc(bytes.length);
    if (!start) throw new UnusableFont("is too large to embed");
    new Uint8Array(hb.memory.buffer).set(bytes, start);
    this.#face = hb.hb_face_create(hb.hb_blob_create(start, bytes.length, WRITABLE, 0, 0), 0);
    this.#isCff = tables.has("CFF ");
    this.#isCidKeyed = this.#isCff && topOperators(tables.read("CFF ", TOP_BYTES)).has(CFF.registry);
  }

  subset(glyphs: readonly number[]): Buffer {
    // Keeping the ids leaves an empty glyph for each that is dropped, which an East Asian CFF font has too many of.
    const ids = this.#isCidKeyed ? 0 : FLAGS.retainIds;
    const font = this.#run(glyphs, ids | FLAGS.desubroutinize | (this.keepsHints ? 0 : FLAGS.noHinting));
    const tables = new FontTables(bufferSource("subset", font), 0);
    if (!tables.has(this.#isCff ? "CFF " : "glyf")) throw new UnusableFont(DAMAGED);
    if (!this.#isCff) return font;
    return this.#isCidKeyed ? withCharset(tables.read("CFF "), glyphs) : tables.read("CFF ");
  }

  #run(glyphs: readonly number[], flags: number): Buffer {
    const hb = this.#hb;
    const input = hb.hb_subset_input_create_or_fail();
    const set = hb.hb_subset_input_glyph_set(input);
    for (const glyph of glyphs) hb.hb_set_add(set, glyph);
    hb.hb_subset_input_set_flags(input, flags);
    const face = hb.hb_subset_or_fail(this.#face, input);
    hb.hb_subset_input_destroy(input);
    if (!face) throw new UnusableFont(DAMAGED);
    const blob = hb.hb_face_reference_blob(face);
    const start = hb.hb_blob_get_data(blob, 0);
    const font = Buffer.from(hb.memory.buffer.slice(start, start + hb.hb_blob_get_length(blob)));
    hb.hb_blob_destroy(blob);
    hb.hb_face_destroy(face);
    return font;
  }
}

const CFF = { charset: 15, escape: 12, lastOperator: 21, short: 28, long: 29, real: 30, registry: 0x0c1e };
const TOP_BYTES = 4096;

/** Gives the glyphs of a CID-keyed subset their former ids as CIDs, by which a PDF's text then finds them. */
function withCharset(cff: Buffer, glyphs: readonly number[]): Buffer {
  const listed = glyphs.filter((glyph) => glyph > 0);
  const charset = Buffer.alloc(1 + listed.length * 2);
  for (const [index, glyph] of listed.entries()) charset.writeUInt16BE(glyph, 1 + index * 2);
  const operator = topOperators(cff).get(CFF.charset);
  // HarfBuzz writes each offset in four bytes, so another fits in its place.
  if (operator === undefined || cff[operator - 5] !== CFF.long) throw new UnusableFont(DAMAGED);
  cff.writeUInt32BE(cff.length, operator - 4);
  return Buffer.concat([cff, charset]);
}

/** Returns where each operator of a CFF font's Top DICT stands. */
function topOperators(cff: Buffer): Map<number, number> {
  const names = firstOfIndex(cff, cff.readUInt8(2));
  const top = firstOfIndex(cff, names.end);
  const places = new Map<number, number>();
  for (let at = top.start; at < top.end; at += tokenLength(cff, at)) {
    const byte = cff.readUInt8(at);
    if (byte <= CFF.lastOperator) places.set(byte === CFF.escape ? cff.readUInt16BE(at) : byte, at);
  }
  return places;
}

/** An OpenType file holds one CFF font, so these indexes have one entry. */
function firstOfIndex(cff: Buffer, at: number): { start: number; end: number } {
  const offsetBytes = cff.readUInt8(at + 2);
  const start = at + 3 + 2 * offsetBytes;
  return { start, end: start + cff.readUIntBE(at + 3 + offsetBytes, offsetBytes) - 1 };
}

function tokenLength(cff: Buffer, at: number): number {
  const byte = cff.readUInt8(at);
  if (byte === CFF.short) return 3;
  if (byte === CFF.long) return 5;
  if (byte !== CFF.real) return byte === CFF.escape || byte >= 247 ? 2 : 1;
  let length = 2;
  while ((cff.readUInt8(at + length - 1) & 0xf) !== 0xf) length++;
  return length;
}
