import { rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DocgateError } from "../../../src/errors/docgate-error.js";
import { FontLibrary } from "../../../src/pages/fonts/font-library.js";
import { symbolToUnicode } from "../../../src/pages/fonts/symbols.js";
import { folderWith } from "../../support/cli.js";
import { packagedFonts } from "../pdf/frames.js";
import { collection, fontFile, renamed, tableOf, withEmbedding } from "./font-files.js";

const PLAIN = { kerning: false, ligatures: false };
const request = (family, more = {}) => ({ family, bold: false, italic: false, ...more });
const face = (family, more) => packagedFonts.face(request(family, more));
const installed = (files) => FontLibrary.open([folderWith(files)], []);
const lineHeight = ({ font }) => font.ascent + font.descent + font.lineGap;
const pieces = (text, family) =>
  packagedFonts.split(text, request(family)).map(({ text, face, isMissing }) => [text, isMissing ?? face.font.name]);

describe("finding a font", () => {
  it.each([
    ["Calibri", "Carlito-Regular", 1.2207],
    ["Cambria", "Caladea-Regular", 1.1724],
    ["arial", "LiberationSans", 1.1499],
    ["Times New Roman", "LiberationSerif", 1.1499],
    ["Courier New", "LiberationMono", 1.1328],
  ])("gives %s its twin, with Word's line height", (family, name, height) => {
    expect(face(family)).toMatchObject({ font: { name }, isReplaced: false });
    expect(lineHeight(face(family))).toBeCloseTo(height, 3);
  });

  // In thousandths of the size, as PDFs that Word made state them.
  it.each([
    [false, { 1: 554, e: 488, o: 531, M: 815 }],
    [true, { a: 535, o: 569, T: 639 }],
  ])("gives Cambria's letters their widths (bold: %s)", (bold, widths) => {
    for (const [letter, width] of Object.entries(widths)) {
      expect(Math.abs(face("Cambria", { bold }).font.shape(letter, PLAIN).width * 1000 - width)).toBeLessThan(1.5);
    }
  });

  it.each([
    ["Unknown", "serif", "LiberationSerif"],
    ["Unknown", "mono", "LiberationMono"],
    ["Unknown", undefined, "LiberationSans"],
    ["Unknown Sans", "serif", "LiberationSans"],
    ["宋体", undefined, "LiberationSerif"],
    ["黑体", "mono", "LiberationSans"],
  ])("replaces %s of the class %s by %s", (family, fontClass, name) => {
    expect(face(family, { class: fontClass })).toMatchObject({ font: { name }, isReplaced: true });
  });

  it("gives a stand-in the line height of the family that it replaces", () => {
    expect(lineHeight(face("ＭＳ 明朝"))).toBeCloseTo(1.3);
    expect(lineHeight(face("Tahoma"))).toBeCloseTo(1.207);
  });

  it("takes a real style where there is one, and imitates the rest", () => {
    const both = { bold: true, italic: true };
    expect(face("Calibri", both)).toMatchObject({ font: { name: "Carlito-BoldItalic" }, imitatesItalic: false });
    expect(face("Selawik", both)).toMatchObject({ imitatesBold: false, imitatesItalic: true });
    expect(face("Noto Sans Symbols 2", both)).toMatchObject({ imitatesBold: true, imitatesItalic: true });
  });

  it("prefers the template's font, then the operator's, then the system's, then the twin", async () => {
    const own = folderWith({ "deep/er/a.TTF": renamed("Calibri") });
    const system = folderWith({ "a.ttf": renamed("Calibri", "Bold"), "b.ttf": renamed("Cambria", "Bold") });
    const library = await FontLibrary.open(["/nonexistent", own], [system]);
    const nameOf = (...asked) => library.face(request(...asked)).font.name;
    expect(nameOf("Calibri", { embedded: [renamed("MadeFor")] })).toBe("MadeFor-Regular");
    expect(nameOf("Calibri")).toBe("Calibri-Regular");
    expect(nameOf("Cambria")).toBe("Cambria-Bold");
    expect(nameOf("Unknown", { alternatives: ["Calibri"] })).toBe("Calibri-Regular");
  });

  it("finds each face of a collection, also by a Chinese name", async () => {
    const library = await installed({ "both.ttc": collection(renamed("Example"), renamed("SimSun ", "Bold")) });
    expect(library.face(request("Example")).font.name).toBe("Example-Regular");
    expect(library.face(request("宋体"))).toMatchObject({ font: { name: "SimSun-Bold" }, isReplaced: false });
  });

  it("returns the same face for the same request", () => {
    expect(face("Calibri")).toBe(face("Calibri"));
  });
});

describe("a font that cannot be used", () => {
  const withoutMagic = renamed("Example");
  tableOf(withoutMagic, "head").fill(0);

  it.each([
    [withEmbedding(renamed("Example"), 0x2), "has a licence that forbids embedding it"],
    [withEmbedding(renamed("Example"), 0x200), "has a licence that forbids embedding it"],
    [renamed("Example").subarray(0, 5000), "is damaged"],
    [withoutMagic, "is damaged"],
    [Buffer.alloc(0), "is damaged"],
    [Buffer.from("<html>Not found</html>"), "is no TrueType or OpenType font"],
  ])("is passed over with the reason (%#)", async (bytes, reason) => {
    const library = await installed({ "example.ttf": bytes });
    expect(library.face(request("Example"))).toMatchObject({
      font: { name: "LiberationSans" },
      isReplaced: true,
      passedOver: [`The font file example.ttf ${reason}.`],
    });
    const embedded = face("Example", { embedded: [bytes] });
    expect(embedded.passedOver).toEqual([`The font file embedded in the template ${reason}.`]);
  });

  it("is passed over once its file is gone", async () => {
    const folder = folderWith({ "example.ttf": renamed("Example") });
    const library = await FontLibrary.open([folder], []);
    library.face(request("Arial"));
    rmSync(join(folder, "example.ttf"));
    expect(library.split("中", request("Arial"))[0].isMissing).toBe(true);
    expect(library.face(request("Example")).passedOver).toEqual([expect.stringContaining("example.ttf was removed")]);
  });

  it("is embedded whole if its licence forbids subsets", () => {
    const sizeWith = (flags) =>
      face("Example", { embedded: [withEmbedding(renamed("Example"), flags)] }).font.program.subset([5]).length;
    expect(sizeWith(0x100)).toBeGreaterThan(10 * sizeWith(0));
  });

  it("gives glyphs or a clear error, wherever it is damaged", () => {
    const file = fc.constantFrom("Selawik-Regular.ttf", "TeXGyreAdventor-Regular.otf");
    const damage = fc.record({ at: fc.oneof(fc.nat(2000), fc.nat(43_000)), length: fc.nat(300), byte: fc.nat(255) });
    const property = fc.property(file, damage, (name, { at, length, byte }) => {
      const { font } = face("Example", { embedded: [fontFile(name).fill(byte, at, at + length)] });
      const { glyphs, width } = font.shape("Zoë", { kerning: true, ligatures: true });
      expect(width + font.ascent + font.descent).not.toBeNaN();
      try {
        font.program.subset(glyphs.map(({ id }) => id).sort((one, other) => one - other));
      } catch (error) {
        expect(error).toBeInstanceOf(DocgateError);
      }
    });
    fc.assert(property, { seed: 24, numRuns: 30 });
  });
});

describe("splitting a text", () => {
  it("cuts it where another font takes over", () => {
    expect(pieces("a ☐☑ b", "Calibri")).toEqual([
      ["a ", "Carlito-Regular"],
      ["☐☑", "NotoSansSymbols2-Regular"],
      [" b", "Carlito-Regular"],
    ]);
    expect(pieces("Да", "Cambria")).toEqual([["Да", "LiberationSerif"]]);
  });

  it("keeps special spaces, hyphens and accents in the font", () => {
    const text = "5\u202f€ a\u2011b\u200b e\u0301";
    expect(pieces(text, "Segoe UI")).toEqual([[text, "Selawik-Regular"]]);
  });

  it("leaves a line as high as it was", () => {
    expect(lineHeight(packagedFonts.split("☒", request("Arial"))[0].face)).toBe(lineHeight(face("Arial")));
  });

  it.each(["中", "😀", "⭐", "\uf0b7"])("says that %s is missing", (sign) => {
    expect(pieces(`a${sign}`, "Calibri").at(-1)).toEqual([sign, true]);
  });

  it.each([
    ["Symbol", 0xf0b7, "•"],
    ["Symbol", 0x61, "α"],
    ["Symbol", 0xf0de, "⇒"],
    ["Wingdings", 0xf0a7, "▪"],
    ["Wingdings", 0xf0a8, "☐"],
    ["Wingdings", 0xf0fe, "☑"],
    ["Wingdings", 0xf0fc, "✓"],
    ["Wingdings", 0xf0d8, "⮚"],
    ["Wingdings 2", 0xf052, "☑"],
  ])("draws %s's sign %d as %s without any system font", (family, code, sign) => {
    expect(symbolToUnicode(family, code)).toBe(sign);
    expect(pieces(sign, family)).toEqual([[sign, expect.any(String)]]);
    expect(face(family).isReplaced).toBe(false);
  });
});

describe("shaping", () => {
  const { font } = face("Calibri");

  it("kerns and joins letters only when asked", () => {
    const texts = (features) => font.shape("officé", features).glyphs.map(({ text }) => text);
    expect(texts(PLAIN)).toEqual([..."officé"]);
    expect(texts({ ...PLAIN, ligatures: true })).toEqual(["o", "ffi", "c", "é"]);
    expect(font.shape("AV", { ...PLAIN, kerning: true }).width).toBeLessThan(font.shape("AV", PLAIN).width);
  });

  it("gives ASCII the glyphs that it has beside other letters", () => {
    const ascii = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index));
    expect(font.shape(`${ascii}é`, PLAIN).glyphs.slice(0, -1)).toEqual(font.shape(ascii, PLAIN).glyphs);
  });

  it("keeps every character once, in order", () => {
    const property = fc.property(fc.string({ unit: "grapheme" }), fc.boolean(), (text, ligatures) => {
      const { glyphs } = font.shape(text, { kerning: true, ligatures });
      expect(glyphs.map((glyph) => glyph.text).join("")).toBe(text);
      expect(glyphs.map((glyph) => glyph.id)).not.toContain(0);
    });
    fc.assert(property, { seed: 24 });
  });
});
