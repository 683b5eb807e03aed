import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { hasMath } from "../../../src/generation/pdf/find-libreoffice.js";
import { preparePdf } from "../../../src/generation/pdf/prepare-pdf.js";
import { manuscriptOf } from "../../../src/generation/pdf/proof/manuscript.js";
import { folderWith } from "../../support/cli.js";
import { docx, p, xml } from "../../support/word.js";

it.each([
  ["writer", false],
  ["math", true],
])("tells whether an installation of %s draws equations", (module, expected) => {
  const root = folderWith();
  for (const folder of ["program", "share/registry"]) mkdirSync(join(root, folder), { recursive: true });
  for (const file of ["program/soffice", `share/registry/${module}.xcd`]) writeFileSync(join(root, file), "");
  expect(hasMath(join(root, "program/soffice"))).toBe(expected);
});

it("finds an equation in a document whose long table was cut up", async () => {
  const row = `<w:tr>${"<w:tc><w:p/></w:tc>".repeat(10)}</w:tr>`;
  const table = `<w:tbl><w:tblPr/><w:tblGrid>${"<w:gridCol/>".repeat(10)}</w:tblGrid>${row.repeat(401)}</w:tbl>`;
  const equation = '<m:oMath xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"><m:r/></m:oMath>';
  const prepared = await preparePdf(docx(xml(table), p(xml(equation))));
  expect(prepared.toString().split("<w:tbl>").length).toBeGreaterThan(2);
  expect(await manuscriptOf(prepared)).toMatchObject({ hasEquations: true });
});
