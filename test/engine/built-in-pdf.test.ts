import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { compile } from "../../src/index.js";
import { packagedFolders } from "../../src/pages/fonts/font-folders.js";
import { ADA, HEBREW, inFont, LETTER, WITH_EQUATION, WORKBOOK } from "../generation/pdf/engines.js";
import { pdfText, withPdfText } from "../generation/pdf/libreoffice.js";
import { folderWith } from "../support/cli.js";
import { failure } from "../support/render.js";

const PDF = { format: "PDF" };

withPdfText("the library", () => {
  it("renders a PDF, which is that of the .docx", async () => {
    const template = await compile(LETTER);
    const pdf = await template.render(ADA, PDF);
    expect(pdfText(pdf)).toBe("Dear Ada");
    expect(pdf.equals(await template.toPdf(await template.render(ADA)))).toBe(true);
  });
});

it("makes PDF/A and gives a date only when asked to", async () => {
  const template = await compile(LETTER);
  const options = { ...PDF, pdf: { archive: true }, now: new Date("2026-04-14T07:30Z") };
  expect((await template.render(ADA, options)).toString("latin1")).toMatch(/pdfaid:part[^]*D:20260414073000/);
  expect((await template.render(ADA, PDF)).toString("latin1")).not.toMatch(/pdfaid|CreationDate/);
});

it.each([
  ["an equation", WITH_EQUATION, ADA, {}],
  ["right-to-left text", LETTER, HEBREW, {}],
  ["a tagged PDF", LETTER, ADA, { tagged: true }],
  ["a workbook", WORKBOOK, undefined, {}],
])("refuses %s", async (_, file, data, pdf) => {
  const template = await compile(file);
  const error = await failure(template.render(data ?? (await template.sampleData()), { ...PDF, pdf }));
  expect([error.code, error.problems.length]).toEqual(["CONVERTER_UNAVAILABLE", 1]);
});

it("finds fonts in the folders that it is given", async () => {
  // A font under a name that no system has. The table of names holds it in UTF-16.
  const spelled = (name) => Buffer.from(name, "utf16le").swap16().toString("latin1");
  const caladea = readFileSync(`${packagedFolders()[0]}/Caladea-Regular.ttf`, "latin1");
  const own = Buffer.from(caladea.replaceAll(spelled("Caladea"), spelled("Ownfont")), "latin1");
  const warningsWith = async (fontDirs) => (await (await compile(inFont("Ownfont"), { fontDirs })).checkPdf()).warnings;
  expect(await warningsWith([])).toMatchObject([{ code: "FONT_REPLACED" }]);
  expect(await warningsWith([folderWith({ "own.ttf": own })])).toEqual([]);
});
