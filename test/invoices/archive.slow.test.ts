// What veraPDF makes of e-invoices. It starts once, since Java is slow to start.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { findLibreOffice } from "../../src/generation/pdf/find-libreoffice.js";
import { compile } from "../../src/index.js";
import { pdfText } from "../generation/pdf/libreoffice.js";
import { folderWith } from "../support/cli.js";
import { hostServer } from "../support/host-server.js";
import { describeUnless } from "../support/needs-program.js";
import { failure } from "../support/render.js";
import { docx } from "../support/word.js";
import { attachedXml, eInvoiceOf, INVOICE, PRINTS_TOTALS, randomInvoices } from "./invoices.js";

const needs = (program) => spawnSync("which", [program]).status !== 0 && program;
const example = (ending) => readFileSync(new URL(`../../examples/templates/e-invoice.${ending}`, import.meta.url));
const template = await eInvoiceOf(PRINTS_TOTALS);
const pdfOf = (pdf, invoice = INVOICE) => template.render({ invoice }, { format: "PDF", pdf });
const terms = async (archive) => (await compile(docx("Terms"))).render({}, { format: "PDF", pdf: { archive } });

it("refuses to append a PDF that would end its conformance", async () => {
  const { code, problems } = await failure(pdfOf({ append: [await terms(true), await terms(false)] }));
  expect([code, problems]).toMatchObject(["INVALID_DATA", [{ code: "NOT_PDF_A", location: "pdf.append[1]" }]]);
});

it("gives the same bytes for the same call", async () => {
  expect(await pdfOf()).toEqual(await pdfOf());
});

describeUnless(needs("verapdf") || needs("pdfdetach") || (!findLibreOffice() && "LibreOffice"))("veraPDF", () => {
  it("finds e-invoices of both engines to be PDF/A-3b, with terms too", async () => {
    const server = await hostServer();
    const { locale, eInvoice } = JSON.parse(String(example("settings.json")));
    await server.upload("example", example("docx"), { locale, eInvoice });
    const generate = async (engine) => {
      const options = { format: "PDF", strict: true, pdf: { engine } };
      const { base64 } = await server.generate("example", JSON.parse(String(example("data.json"))), options);
      return Buffer.from(base64, "base64");
    };
    const files = {
      "built-in.pdf": await generate("BUILT_IN"),
      "libreoffice.pdf": await generate("LIBREOFFICE"),
      "appended.pdf": await pdfOf({ append: [await terms(true)] }),
      "attached.pdf": await pdfOf({ attachments: [{ fileName: "AGB.pdf", file: await terms(false) }] }),
    };
    for (const [index, invoice] of randomInvoices(4, 3).entries()) files[`${index}.pdf`] = await pdfOf({}, invoice);
    for (const file of Object.values(files)) expect(String(attachedXml(file))).toContain("CrossIndustryInvoice");
    expect(pdfText(files["built-in.pdf"])).toMatch(/Zu zahlen\s+5\.713,78\s€[^]*Allgemeine Geschäftsbedingungen/);
    expect(pdfText(files["appended.pdf"])).toContain("Terms");

    const folder = folderWith({ ...files, "plain.pdf": await terms(false) });
    const paths = [...Object.keys(files), "plain.pdf"].map((name) => join(folder, name));
    const { stdout } = spawnSync("verapdf", ["--flavour", "3b", "--format", "text", ...paths], { encoding: "utf8" });
    expect(paths.filter((path) => !stdout.includes(`PASS ${path}`))).toEqual([paths.at(-1)]);
  }, 180_000);
});
