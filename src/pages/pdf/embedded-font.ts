// A font in a PDF. Its text names glyphs by their ids, and a table says which characters each stands for.
import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";
import { LRUCache } from "lru-cache";
import { getOrAdd } from "../../collections/get-or-add.js";
import type { FontProgram, Glyph } from "../fonts/font.js";
import type { PdfFile } from "./pdf-file.js";
import { reference, utf16Hex } from "./syntax.js";

const range = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, n) => first + n);

/**
 * A document that uses one character of a group embeds them all. So most documents of a template need the same subset,
 * which is made once, and the bytes still depend on the document alone.
 */
const GROUPS = [
  range(0x20, 0x7e),
  [...range(0xa0, 0xff), ...[..."€‚„“”‘’‹›–—•…™"].map((sign) => sign.charCodeAt(0))],
  [...range(0x100, 0x17f), ...range(0x218, 0x21b)],
  range(0x384, 0x3ce),
  range(0x400, 0x45f),
];
/** PDF's table takes at most 256 characters for one glyph. */
const LONGEST_MEANING = 64;

let programCount = 0;

/** What all documents share of one font. */
class GlyphTable {
  readonly key = programCount++;
  /** By glyph: the character of the groups that it stands for, and the bit of that group. */
  readonly texts: (string | undefined)[] = [];
  readonly groups = new Uint8Array(0x10000);
  readonly #widths = new Int16Array(0x10000);

  constructor(readonly program: FontProgram) {
    for (const [index, group] of GROUPS.entries()) {
      for (const codePoint of group) {
        const id = program.glyphOf(codePoint);
        if (id === undefined || this.groups[id]) continue;
        this.texts[id] = String.fromCodePoint(codePoint);
        this.groups[id] = 1 << index;
      }
    }
  }

  /** In whole thousandths of the size, since some readers drop the decimals. */
  widthOf(id: number): number {
    this.#widths[id] ||= Math.round(this.program.advanceOf(id) * 1000);
    return this.#widths[id];
  }
}

interface Subset {
  name: string;
  /** The entries of its descriptor that give its measures. */
  measures: string;
  widths: string;
  fileEntries: string;
  file: Buffer;
  toUnicode: Buffer;
}

const tables = new WeakMap<FontProgram, GlyphTable>();
const subsets = new LRUCache<string, Subset>({
  max: 500,
  maxSize: 16 * 1024 * 1024,
  sizeCalculation: (subset, key) => subset.file.length + subset.toUnicode.length + subset.widths.length + key.length,
});

/** One font as one document uses it. */
export class EmbeddedFont {
  readonly glyphs: GlyphTable;
  #usedGroups = 0;
  /** The glyphs outside the groups, each with the characters that it first stood for. */
  readonly #others = new Map<number, string>();

  constructor(
    readonly resourceName: string,
    program: FontProgram,
  ) {
    this.glyphs = getOrAdd(tables, program, () => new GlyphTable(program));
  }

  /** Returns false when the font's table gives the glyph other characters than it has here. */
  use({ id, text }: Glyph): boolean {
    const group = this.glyphs.groups[id]!;
    this.#usedGroups |= group;
    if (group) return this.glyphs.texts[id] === text;
    const known = this.#others.get(id);
    if (known) return known === text;
    const meaning = text.length <= LONGEST_MEANING ? text : "";
    this.#others.set(id, meaning);
    return meaning !== "";
  }

  /** Returns the number of its object. */
  writeTo(file: PdfFile): number {
    const others = [...this.#others].sort(([one], [other]) => one - other);
    const content = `${this.#usedGroups} ${JSON.stringify(others)}`;
    const subset = getOrAdd(subsets, `${this.glyphs.key} ${content}`, () => this.#subset(content));
    const isCff = this.glyphs.program.outlines === "CFF";
    const program = `/FontFile${isCff ? 3 : 2} ${reference(file.addStream(subset.fileEntries, subset.file))}`;
    const descriptor = file.add(`<</Type/FontDescriptor/FontName/${subset.name}${subset.measures}${program}>>`);
    const glyphs = file.add(
      `<</Type/Font/Subtype${isCff ? "/CIDFontType0" : "/CIDFontType2/CIDToGIDMap/Identity"}/BaseFont/${subset.name}` +
        "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>" +
        `/FontDescriptor ${reference(descriptor)}/W[${subset.widths}]>>`,
    );
    const toUnicode = file.addStream("/Filter/FlateDecode", subset.toUnicode);
    return file.add(
      `<</Type/Font/Subtype/Type0/BaseFont/${subset.name}/Encoding/Identity-H` +
        `/DescendantFonts[${reference(glyphs)}]/ToUnicode ${reference(toUnicode)}>>`,
    );
  }

  #subset(content: string): Subset {
    const { program, texts, groups } = this.glyphs;
    const meanings = new Map(this.#others);
    texts.forEach((text, id) => {
      if (groups[id]! & this.#usedGroups) meanings.set(id, text!);
    });
    const ids = [...meanings.keys()].sort((one, other) => one - other);
    const font = program.subset(ids);
    const hash = createHash("sha256").update(content).update(font).digest();
    const tag = String.fromCharCode(...hash.subarray(0, 6).map((byte) => 65 + (byte % 26)));
    return {
      name: `${tag}+${program.name}`,
      measures: measuresOf(program),
      widths: widthsOf(ids, this.glyphs),
      fileEntries: `/Filter/FlateDecode${program.outlines === "CFF" ? "/Subtype/CIDFontType0C" : `/Length1 ${font.length}`}`,
      file: deflateSync(font),
      toUnicode: deflateSync(unicodeMap(ids, meanings)),
    };
  }
}

function measuresOf(program: FontProgram): string {
  const units = (share: number): number => Math.round(share * 1000);
  // Readers mark selected text by these two, and some fonts ask for far more room than their letters fill.
  const ascent = Math.min(program.lineHeight().ascent, 1);
  const descent = Math.min(program.lineHeight().descent, 0.3);
  return (
    `/Flags 4/FontBBox[${program.bounds.map(units).join(" ")}]/ItalicAngle ${program.italicAngle}` +
    `/Ascent ${units(ascent)}/Descent ${units(-descent)}/CapHeight ${units(program.capHeight)}/StemV 80`
  );
}

function widthsOf(ids: readonly number[], table: GlyphTable): string {
  const parts = ids.map((id, index) => {
    const opening = ids[index - 1] === id - 1 ? " " : `${id}[`;
    return `${opening}${table.widthOf(id)}${ids[index + 1] === id + 1 ? "" : "]"}`;
  });
  return parts.join("");
}

const MOST_IN_A_BLOCK = 100;

function unicodeMap(ids: readonly number[], meanings: ReadonlyMap<number, string>): string {
  const pairs = ids
    .filter((id) => meanings.get(id))
    .map((id) => `<${id.toString(16).padStart(4, "0")}><${utf16Hex(meanings.get(id)!)}>`);
  const lines = [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def",
    "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
    "1 begincodespacerange <0000> <ffff> endcodespacerange",
  ];
  for (let start = 0; start < pairs.length; start += MOST_IN_A_BLOCK) {
    const block = pairs.slice(start, start + MOST_IN_A_BLOCK);
    lines.push(`${block.length} beginbfchar`, ...block, "endbfchar");
  }
  lines.push("endcmap CMapName currentdict /CMap defineresource pop end end");
  return lines.join("\n");
}
