import { numbersIn, referenceIn, type PdfObjects } from "./pdf-objects.js";

export interface Glyph {
  text: string;
  /** As a share of the font's size. */
  width: number;
  /** True for a glyph without an outline, and for the box that stands for a missing one. */
  isBlank: boolean;
}

const MAPPING = /<([\dA-F]{2})> <([\dA-F]+)>/gi;

/** The glyphs of an embedded font, by their codes of one byte. */
export function readFont(objects: PdfObjects, number: number | undefined): Glyph[] {
  const font = objects.object(number);
  const widths = numbersIn(font, "Widths");
  const [scale = 0.001] = numbersIn(font, "FontMatrix");
  const descriptor = objects.object(referenceIn(font, "FontDescriptor"));
  const trueType = objects.stream(referenceIn(descriptor, "FontFile2"));
  const isBlank = trueType.length > 0 ? blankTester(trueType) : () => false;
  const [, ...lists] = objects.stream(referenceIn(font, "ToUnicode")).toString("latin1").split("beginbfchar");
  const texts = new Map(
    [...lists.join().matchAll(MAPPING)].map(([, code, text]) => [Number.parseInt(code!, 16), text!]),
  );
  return widths.map((width, code) => ({
    text: utf16Of(texts.get(code) ?? ""),
    width: width * scale,
    isBlank: code === 0 || isBlank(code),
  }));
}

export function utf16Of(hex: string): string {
  return Buffer.from(hex, "hex").swap16().toString("utf16le");
}

/** LibreOffice 7.4 gives a missing character a copy of glyph 0, and a colour emoji no outline at all. */
function blankTester(font: Buffer): (code: number) => boolean {
  const tables = new Map<string, number>();
  for (let index = 0; index < font.readUInt16BE(4); index++) {
    const entry = 12 + 16 * index;
    tables.set(font.toString("latin1", entry, entry + 4), font.readUInt32BE(entry + 8));
  }
  const [head, loca, glyf, cmap] = ["head", "loca", "glyf", "cmap"].map((name) => tables.get(name));
  if (!head || !loca || !glyf || !cmap) return () => false;
  const hasLongOffsets = font.readUInt16BE(head + 50) === 1;
  const offsetOf = (glyph: number): number =>
    glyf + (hasLongOffsets ? font.readUInt32BE(loca + 4 * glyph) : 2 * font.readUInt16BE(loca + 2 * glyph));
  const outlineOf = (glyph: number): Buffer => font.subarray(offsetOf(glyph), offsetOf(glyph + 1));
  const map = cmap + font.readUInt32BE(cmap + 8);
  // Format 0 has a byte for each code, and format 6 two bytes for each code from a first one.
  const glyphOf = (code: number): number =>
    font.readUInt16BE(map) === 0
      ? font[map + 6 + code]!
      : font.readUInt16BE(map + 10 + 2 * (code - font.readUInt16BE(map + 6)));
  return (code) => {
    const outline = outlineOf(glyphOf(code));
    return outline.length === 0 || outline.equals(outlineOf(0));
  };
}
