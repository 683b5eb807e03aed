import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, it } from "vitest";
import { chart, picture, text, title } from "../../../scripts/examples/deck.js";
import { PdfConverter } from "../../../src/generation/pdf/pdf-converter.js";
import { preparePdf } from "../../../src/generation/pdf/prepare-pdf.js";
import { compile } from "../../../src/index.js";
import { pdfLinks, pdfPictures, pdfText, withLibreOffice } from "../../generation/pdf/libreoffice.js";
import { png, PLACEHOLDER } from "../../support/word.js";
import { pptx } from "./read-deck.js";

withLibreOffice("A deck as PDF", () => {
  const converter = new PdfConverter({ processes: 1 });
  const folder = mkdtempSync(join(tmpdir(), "docgate-test-"));
  const toPdf = async (file, data) =>
    converter.convert(await preparePdf(await (await compile(file)).render(data)), "PPTX");
  afterAll(async () => {
    await converter.close();
    rmSync(folder, { recursive: true });
  });

  it("has each slide with its chart and links, and no notes", async () => {
    const sales = chart([
      ["", "Sales"],
      ["${shops[].months[].name}", "${shops[].months[].sales}"],
      ["Sample", 1],
    ]);
    const shapes = [title("${shops[].name}"), sales, text("${url?link('more')}", { at: [500, 120, 200, 40] })];
    const shops = [
      { name: "North", months: [{ name: "April", sales: 1 }] },
      { name: "South", months: [{ name: "May", sales: 2 }] },
    ];
    const pdf = await toPdf(pptx({ shapes, notes: "Private" }), { shops, url: "https://example.com/" });
    expect(pdfText(pdf).match(/North|South|April|May|Sample|Private/g)).toEqual(["North", "April", "South", "May"]);
    expect(pdfLinks(pdf)).toContain("https://example.com/");
  });

  it("reads no linked picture", async () => {
    const path = join(folder, "linked.png");
    writeFileSync(path, png(37, 23));
    const linked = (slide, id) => {
      const link = slide.file.link(slide.name, "image", pathToFileURL(path).href, { external: true });
      return picture(PLACEHOLDER)(slide, id).replace(/r:embed="\w+"/, `r:link="${link}"`);
    };
    expect(pdfPictures(await toPdf(pptx([linked, picture(png(9, 7))]), {}))).toEqual([[9, 7]]);
  });
});
