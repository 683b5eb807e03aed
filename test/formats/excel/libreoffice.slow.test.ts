import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, it, onTestFinished } from "vitest";
import { PdfConverter } from "../../../src/generation/pdf/pdf-converter.js";
import { preparePdf } from "../../../src/generation/pdf/prepare-pdf.js";
import { compile } from "../../../src/index.js";
import { pdfLinks, pdfText, withLibreOffice } from "../../generation/pdf/libreoffice.js";
import { recalculated } from "./calc.js";
import { randomWorkbook } from "./random-workbook.js";
import { readWorkbook } from "./read-workbook.js";
import { sheet, xlsx } from "./workbook.js";

withLibreOffice("Workbooks in LibreOffice Calc", () => {
  const converter = new PdfConverter({ processes: 1 });
  const render = async (file, data) => (await compile(file)).render(data);
  const toPdf = async (file, data = {}) => converter.convert(await preparePdf(await render(file, data)), "XLSX");
  afterAll(() => converter.close());

  it("come to the same totals when Calc calculates them anew", async () => {
    const cases = Array.from({ length: 20 }, (_, seed) => randomWorkbook(1000 + seed));
    const results = await Promise.all(cases.map(({ file, data }) => render(file, data)));
    expect(recalculated(results).map(({ rows }) => rows[0])).toEqual(cases.map(({ totals }) => totals));
  });

  it("print fresh results, also of functions that docgate does not know", async () => {
    const rows = [["${xs[]}"], ["=SUM(A1)"], ["=ROMAN(A2)"], ['=INDIRECT("A"&1)*7'], ["Web"], ["File"]];
    const pdf = await toPdf(xlsx(sheet(rows, { links: { A5: "https://example.com/", A6: "file:///nowhere" } })), {
      xs: [4, 5],
    });
    expect([pdfText(pdf).split(/\s+/).sort(), pdfLinks(pdf)]).toEqual([
      ["28", "4", "5", "9", "File", "IX", "Web"],
      ["https://example.com/"],
    ]);
  });

  it("print a formula that names a tab with an escape", async () => {
    const file = xlsx([sheet([["=ROMAN('${name}'!A1)"]]), sheet([[4]], { name: "${name}" })]);
    expect(pdfText(await toPdf(file, { name: "a_x0041_" }))).toContain("IV");
  });

  it("read no file and no address on their way to PDF", async () => {
    const requests = [];
    const server = createServer((request, response) => response.end(requests.push(request.url) && "confidential"));
    const folder = mkdtempSync(join(tmpdir(), "docgate-test-"));
    onTestFinished(() => void (server.close(), rmSync(folder, { recursive: true })));
    await once(server.listen(0, "127.0.0.1"), "listening");
    writeFileSync(join(folder, "own.csv"), "confidential");
    const [url, path] = [
      `http://127.0.0.1:${server.address().port}/own.csv`,
      pathToFileURL(join(folder, "own.csv")).href,
    ];
    const formulas = [
      `=_xlfn.WEBSERVICE("${url}")`,
      `='[${path}]own'!A1`,
      `='${path}'#$own.A1`,
      "=[1]own!A1",
      `=DDE("soffice","${path}","A1")`,
      '=CELL("filename")',
      "=Far",
    ];
    const file = xlsx([["${place}"], ["=INDIRECT(A1)"], ...formulas.map((formula) => [formula])], {
      names: { Far: `_xlfn.WEBSERVICE("${url}")` },
    });
    const data = { place: `'${path}'#$own.A1` };
    const { formulas: prepared } = readWorkbook(await preparePdf(await render(file, data)));
    expect(Object.values(prepared).slice(1, -1)).toEqual(Array(6).fill("=NA()"));
    expect([pdfText(await toPdf(file, data)), requests]).toEqual([
      expect.not.stringMatching(/confidential|document\.xlsx/),
      [],
    ]);
  });
});
