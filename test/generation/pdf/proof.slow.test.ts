import { readFileSync } from "node:fs";
import { afterAll, expect, it } from "vitest";
import { describeProblem } from "../../../src/errors/docgate-error.js";
import { PdfConverter } from "../../../src/generation/pdf/pdf-converter.js";
import { preparePdf } from "../../../src/generation/pdf/prepare-pdf.js";
import { readProof } from "../../../src/generation/pdf/proof/read-proof.js";
import { compile } from "../../../src/index.js";
import { xlsx } from "../../formats/excel/workbook.js";
import { cellWith, docx, docxWith, p, run, xml } from "../../support/word.js";
import { withLibreOffice } from "./libreoffice.js";

withLibreOffice("The proof of a PDF", () => {
  const converter = new PdfConverter({ processes: 1 });
  afterAll(() => converter.close());

  async function proofOf(file, format = "DOCX", wanted = {}) {
    const warnings = [];
    await converter.convert(await preparePdf(file, undefined, wanted), format, wanted, (warning) =>
      warnings.push(warning),
    );
    return warnings.map((warning) => `${warning.code} ${describeProblem(warning)}`);
  }

  function row(widths, texts, properties = "") {
    const grid = widths.map((width) => `<w:gridCol w:w="${width}"/>`).join("");
    const cells = texts.map(
      (text, at) => cellWith(`<w:tcW w:w="${widths[at]}" w:type="dxa"/>`, ...[text].flat()).markup,
    );
    const layout = '<w:tblPr><w:tblLayout w:type="fixed"/></w:tblPr>';
    return xml(`<w:tbl>${layout}<w:tblGrid>${grid}</w:tblGrid><w:tr>${properties}${cells.join("")}</w:tr></w:tbl>`);
  }

  it.each([
    ["invoice.docx", "DOCX"],
    ["report.docx", "DOCX"],
    ["quotation.xlsx", "XLSX"],
    ["sales-review.pptx", "PPTX"],
  ])("finds nothing in the example %s", async (name, format) => {
    const read = (file) => readFileSync(`examples/templates/${file}`);
    const json = (kind) => JSON.parse(read(name.replace(/\w+$/, `${kind}.json`)));
    const template = await compile(read(name), json("settings"));
    expect(await proofOf(await template.render(json("data")), format)).toEqual([]);
  });

  it("finds nothing in hidden text, capitals, ligatures, a broken word or right-to-left text", async () => {
    const body = [
      p(run("secret", "<w:vanish/>"), run("Straße", "<w:caps/>"), " office"),
      "x".repeat(300),
      "שלום مرحبا",
    ];
    expect(await proofOf(docx(...body, "Write #N/A if none"))).toEqual([]);
  });

  it("says so when it cannot read the PDF", async () => {
    expect(await readProof(Buffer.from("%PDF-2.0"), { lines: [], leftOut: [] })).toMatchObject([
      { code: "PDF_NOT_CHECKED" },
    ]);
  });

  it.each([{}, { archive: true, tagged: true }])("quotes a column beyond the page's edge, with %j", async (wanted) => {
    const table = row([6000, 6000, 3000], ["first", "second", "third"]);
    expect(await proofOf(docx(table, ""), "DOCX", wanted)).toEqual([
      expect.stringMatching(/^MISSING_IN_PDF .*"third"/),
    ]);
  });

  it("quotes the lines that a row of fixed height hides, also if they stand elsewhere too", async () => {
    const height = '<w:trPr><w:trHeight w:val="280" w:hRule="exact"/></w:trPr>';
    const table = row([6000], [["Street", "Town", "Country"]], height);
    expect(await proofOf(docx("Country", table, ""))).toEqual([
      expect.stringContaining('"Town"'),
      expect.stringContaining('"Country"'),
    ]);
  });

  it("quotes characters that no font has", async () => {
    expect(await proofOf(docx("Sign \u{16fe1}\u{1b170}"))).toEqual([
      expect.stringMatching(/^MISSING_GLYPH page 1: "\u{16fe1}\u{1b170}"/u),
    ]);
  });

  it("names an imported file that is left out", async () => {
    const imported = { links: [["rIdChunk", "aFChunk", "terms.html"]], files: { "word/terms.html": "<p>Terms</p>" } };
    expect(await proofOf(docxWith(imported, "Before", xml('<w:altChunk r:id="rIdChunk"/>')))).toEqual([
      expect.stringContaining("lacks the imported file terms.html"),
    ]);
  });

  it("quotes a cell that its neighbour cuts off, and an error value", async () => {
    const long = "A long description that has no room";
    const book = xlsx([[long, "next"], ["This one may run on into its empty neighbours"], ["${n + 0}", "=1/A3"]]);
    expect(await proofOf(await (await compile(book)).render({ n: 0 }), "XLSX")).toEqual([
      expect.stringMatching(new RegExp(`^MISSING_IN_PDF \\w+!A1: .*"${long}"`)),
      expect.stringMatching(/^ERROR_VALUE page 1: .*#DIV\/0!/),
    ]);
  });
});
