import { execFileSync } from "node:child_process";
import { afterAll, expect, it } from "vitest";
import { PdfConverter } from "../../../src/generation/pdf/pdf-converter.js";
import { preparePdf } from "../../../src/generation/pdf/prepare-pdf.js";
import { withProperties } from "../../support/contract.js";
import { render } from "../../support/render.js";
import { docx, p, run } from "../../support/word.js";
import { withLibreOffice } from "./libreoffice.js";

const hasSerifCjk = () => execFileSync("fc-list", ["Noto Serif CJK SC"]).length > 0;

withLibreOffice("other scripts in a PDF", () => {
  const converter = new PdfConverter({ processes: 1 });
  afterAll(() => converter.close());
  const toPdf = async (file, x, warn) =>
    converter.convert(await preparePdf((await render(file, { x })).bytes), "DOCX", {}, warn);
  const poppler = (input, program, ...args) => execFileSync(program, args, { input });

  it.each([
    ["Hebrew", [run("טלפון: ${x}", "<w:rtl/>")]],
    ["Arabic", [run("هاتف: ${x}", "<w:rtl/>")]],
    ["Hebrew, with a marker that was typed from left to right", [run("טלפון: ", "<w:rtl/>"), "${x}"]],
  ])("keep a phone number's order in %s", async (_, runs) => {
    const pdf = await toPdf(docx(withProperties("<w:bidi/>", ...runs)), "+44 20 7946-0000");
    const words = [...String(poppler(pdf, "pdftotext", "-bbox", "-", "-")).matchAll(/xMin="([\d.]+)"[^>]*>([^<]*)/g)];
    const fromLeft = words.sort((one, other) => one[1] - other[1]).map((word) => word[2]);
    expect(fromLeft.join(" ").match(/\+?\d+/g)).toEqual(["+44", "20", "7946", "0000"]);
  });

  it.for([
    ["宋体", "Serif"],
    ["仿宋", "Serif"],
    ["ＭＳ 明朝", "Serif"],
    ["黑体", "Sans"],
  ])("give %s a stand-in of its class", async ([name, fontClass], { skip }) => {
    if (!hasSerifCjk()) skip("needs fonts-noto-cjk");
    const pdf = await toPdf(docx(p(run("${x}", `<w:rFonts w:eastAsia="${name}" w:hint="eastAsia"/>`))), "合同");
    expect(String(poppler(pdf, "pdffonts", "-")).match(/(?<=Noto)\w+(?=CJK)/g)).toEqual([fontClass]);
  });

  it("show emoji, or say that they do not", async () => {
    const warnings = [];
    const pdf = await toPdf(docx("${x}"), "🚀🎉", (warning) => warnings.push(warning));
    const pixels = poppler(pdf, "pdftoppm", "-gray", "-r", "50", "-").subarray(20);
    expect(warnings.length > 0 || pixels.some((pixel) => pixel < 255)).toBe(true);
  });
});
