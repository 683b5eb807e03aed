// What other programs make of the writer's files.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import sharp from "sharp";
import { expect, it } from "vitest";
import { FontLibrary } from "../../../src/pages/fonts/font-library.js";
import { rectanglePath } from "../../../src/pages/frames.js";
import { pdfText } from "../../generation/pdf/libreoffice.js";
import { folderWith } from "../../support/cli.js";
import { describeUnless } from "../../support/needs-program.js";
import { line, page, picture, PICTURES, write } from "./frames.js";

const fonts = await FontLibrary.open([]);
const needs = (program) => spawnSync(program, ["--version"]).error && program;
const withPoppler = describeUnless(needs("pdftoppm"));
const hasNoto = fonts.face({ family: "宋体", bold: false, italic: false }).font.name.startsWith("Noto");
const withNoto = describeUnless(needs("pdftoppm") || (!hasNoto && "Noto's CJK fonts (Debian: fonts-noto-cjk)"));

const WHITE = [255, 255, 255];
const square = (x, y, side) => ({ x, y, width: side, height: side });

/** Returns the page's colour at each point, and how much of it is dark. */
async function printed(items, options) {
  const png = execFileSync("pdftoppm", ["-r", "144", "-png", "-"], { input: await write([page(...items)], options) });
  const { data, info } = await sharp(png).removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const at = (x, y) => [...data.subarray((y * 2 * info.width + x * 2) * 3).subarray(0, 3)];
  return { at, darkness: data.reduce((sum, value) => sum + 255 - value, 0) };
}

function expectColour(actual, expected, tolerance = 4) {
  expect(Math.max(...actual.map((value, index) => Math.abs(value - expected[index]))), `${actual}`).toBeLessThan(
    tolerance,
  );
}

withPoppler("Poppler", () => {
  it.each(Object.keys(PICTURES))("shows a %s upright and in its colours", async (kind) => {
    const { bytes, top, bottom } = PICTURES[kind];
    for (const archive of [false, true]) {
      const { at } = await printed([picture(bytes)], { archive });
      // Each program has its own idea of the four inks.
      const tolerance = kind === "CMYK JPEG" ? 30 : 8;
      expectColour(at(20, 5), top, tolerance);
      expectColour(at(20, 35), bottom, tolerance);
    }
  });

  it("clips, turns and blends, and leaves what follows as it is", async () => {
    const red = { type: "rectangle", colour: "ff0000" };
    const veil = { type: "path", steps: rectanglePath(square(0, 0, 100)), fill: { colour: "ff0000", opacity: 0.5 } };
    const clip = rectanglePath({ x: 0, y: 0, width: 40, height: 10 });
    const stroke = { width: 4, colour: "0000ff", dashes: [10, 10] };
    const { at } = await printed([
      { type: "frame", x: 50, y: 0, transform: [0, 1, -1, 0, 0, 0], clip, items: [veil] },
      { ...red, ...square(100, 0, 10) },
      picture(PICTURES.PNG.bytes, { x: 200, opacity: 0 }),
      { type: "rule", x1: 0, y1: 100, x2: 100, y2: 100, stroke },
    ]);
    expectColour(at(45, 35), [255, 128, 128]);
    expectColour(at(105, 5), [255, 0, 0]);
    expectColour(at(5, 100), [0, 0, 255]);
    for (const [x, y] of [
      [35, 35],
      [45, 45],
      [220, 5],
      [15, 100],
    ])
      expectColour(at(x, y), WHITE);
  });

  it("shows imitated bold as darker, and ends a spaced and stretched line where layout does", async () => {
    const plain = await printed(line("Hello"));
    expect((await printed(line("Hello", { imitatesBold: true }))).darkness).toBeGreaterThan(plain.darkness * 1.2);
    const items = line("AVATAR office Wave █", { family: "Arial", letterSpacing: 2, stretch: 1.5 });
    const { at } = await printed(items);
    const start = items[0].starts.at(-1);
    expectColour(at(Math.ceil(start), 26), [0, 0, 0]);
    expectColour(at(Math.floor(start) - 1, 26), WHITE);
  });

  it("copies each of two characters that share a glyph", async () => {
    const text = "a-b a\u2011b office ≠ x\u0301 ก ข";
    expect(pdfText(await write([page(line(text))]))).toBe(text);
  });
});

withNoto("East Asian text", () => {
  it.each([
    ["宋体", "NotoSerifCJKsc-Regular"],
    ["黑体", "NotoSansCJKsc-Regular"],
    ["新細明體", "NotoSerifCJKtc-Regular"],
    ["ＭＳ ゴシック", "NotoSansCJKjp-Regular"],
    ["맑은 고딕", "NotoSansCJKkr-Regular"],
    ["Calibri", "NotoSansCJKsc-Regular"],
  ])("in %s is drawn with %s", (family, name) => {
    expect(fonts.split("中", { family, bold: false, italic: false })[0].face.font.name).toBe(name);
  });

  it("gives Latin letters and spaces half a square where the replaced font does", async () => {
    const widthIn = (family, text) =>
      fonts.face({ family, bold: false, italic: false }).font.shape(text, { kerning: true, ligatures: true }).width;
    expect([" ", "Wifi1", "AVか，"].map((text) => widthIn("宋体", text))).toEqual([0.5, 2.5, 3]);
    expect(widthIn("微软雅黑", " ")).toBeLessThan(0.4);
    expect(pdfText(await write([page(line("Wifi 12 中", { fonts, family: "宋体" }))]))).toBe("Wifi 12 中");
  });

  it("shows the right glyphs of a small subset, and can be copied", async () => {
    const items = line("一口中文 かな 한글", { fonts, family: "黑体", size: 30, y: 100 });
    const pdf = await write([page(items)]);
    expect(pdfText(pdf)).toBe("一口中文 かな 한글");
    expect(pdf.length).toBeLessThan(30_000);
    const { at } = await printed(items);
    expect([at(35, 88), at(35, 80), at(65, 88), at(55, 88)].map(([red]) => red < 128)).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });
});

describeUnless(needs("qpdf") || needs("verapdf"))("the validators", () => {
  it("find an archive sound, and PDF/A-2b", async () => {
    const items = [
      ...["Calibri", "Cambria", "Century Gothic", "宋体", "Wingdings"].flatMap((family) =>
        line("Zoë\u00a0office x\u0301 ☑ 中 ก 😀", { fonts, family, bold: true, italic: true, opacity: 0.5 }),
      ),
      ...Object.values(PICTURES).map(({ bytes }) => picture(bytes, { opacity: 0.5 })),
      { type: "target", x: 0, y: 0, name: "top", heading: { title: "Ü", level: 0 } },
      ...[{ url: "https://example.org/ä" }, { target: "top" }].map((link) => ({
        type: "link",
        ...square(0, 0, 9),
        link,
      })),
    ];
    const pages = [page(items), page()];
    const facts = { title: "A <b> & ü", author: "Zoë", language: "de-CH", date: new Date(0) };
    const files = {
      "full.pdf": await write(pages, { ...facts, archive: true }),
      "bare.pdf": await write([page()], { archive: true }),
      "plain.pdf": await write(pages),
    };
    const folder = folderWith(files);
    const paths = Object.keys(files).map((name) => join(folder, name));
    for (const path of paths) expect(spawnSync("qpdf", ["--check", path]).status).toBe(0);
    const { stdout } = spawnSync("verapdf", ["--flavour", "2b", "--format", "text", ...paths], { encoding: "utf8" });
    const verdicts = paths.map((path) =>
      stdout
        .split("\n")
        .find((row) => row.includes(path))
        ?.slice(0, 4),
    );
    expect(verdicts).toEqual(["PASS", "PASS", "FAIL"]);
  }, 180_000);
});
