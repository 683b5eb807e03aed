import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { ADA, filesOf, ONBOARDING, open, pack, PARTS, WITH_NDA } from "../engine/packs.js";
import { sheet, xlsx } from "../formats/excel/workbook.js";
import { needs, structureOf, textIn } from "../finishing/pdfs.js";
import { refusal, startApi } from "../support/api.js";
import { folderWith } from "../support/cli.js";
import { useSqlite } from "../support/databases.js";
import { describeUnless } from "../support/needs-program.js";
import { runCommand } from "../support/run-command.js";
import { docx } from "../support/word.js";
import { withLibreOffice } from "./pdf/libreoffice.js";
import { entriesOf, finished } from "./batch/batches.js";

describeUnless(needs("qpdf"))("a pack on a server", () => {
  const database = useSqlite();
  const JOINED = "Contract Ada page 1 NDA Ada Chief long page 1 Terms DE02";
  const bytesOf = async (...args) => Buffer.from((await api.generate(...args)).base64, "base64");
  let api;
  beforeAll(async () => {
    api = await startApi(await database(), { batches: {}, converter: { path: "no-such-program" } });
    for (const name of ["contract", "nda", "payroll"]) await api.upload(name, PARTS[name], { title: `The ${name}` });
    await api.upload("onboarding", ONBOARDING);
  });
  afterAll(() => api.close());

  it("is one PDF with a bookmark for each part, which counts its own pages", async () => {
    const bytes = await bytesOf("onboarding", WITH_NDA, { format: "PDF", pdf: { password: "sesame" } });
    expect(textIn(bytes, "sesame")).toBe(JOINED);
    expect(structureOf(bytes, "sesame").outlines.map(({ title, destpageposfrom1: page }) => [title, page])).toEqual([
      ["Contract Ada", 1],
      ["The nda", 2],
      ["The payroll", 3],
    ]);
    expect(textIn(await (await open(ONBOARDING)).render(WITH_NDA, { format: "PDF" }))).toBe(JOINED);
  });

  it("has a typed mutation, and stores nothing when a part fails", async () => {
    const call = (more) =>
      api.ask(`mutation { generateOnboarding(data: {employee: {name: "Ada"}, ${more}}) { fileName contentType } }`);
    expect(await call("needsNda: false")).toEqual({ fileName: "onboarding.zip", contentType: "application/zip" });
    const stored = () => api.ask("{ documents { nodes { id } } }");
    const before = await stored();
    expect((await refusal(call("needsNda: true"))).code).toBe("INVALID_DATA");
    expect(await stored()).toEqual(before);
  });

  it("keeps the versions of its parts until it is uploaded again", async () => {
    await api.upload("letter", docx("Old"));
    await api.upload("letters", pack({ template: "letter" }));
    await api.upload("letter", docx("New"));
    const printed = async () => textIn(await bytesOf("letters", {}, { format: "PDF" }));
    expect(await printed()).toBe("Old");
    expect((await api.upload("letters", pack({ template: "letter" }))).version).toBe(2);
    expect(await printed()).toBe("New");
    expect((await refusal(api.remove("letter"))).message).toContain("letters");
  });

  it("needs LibreOffice only when a part that needs it is made", async () => {
    await api.upload("pinned", docx("Pinned"), { pdfEngine: "LIBREOFFICE" });
    await api.upload("mixed", pack({ template: "payroll" }, { template: "pinned", if: "both" }));
    expect(textIn(await bytesOf("mixed", { both: false }, { format: "PDF" }))).toBe("Terms");
    expect(await refusal(bytesOf("mixed", { both: true }, { format: "PDF" }))).toMatchObject({
      code: "CONVERTER_UNAVAILABLE",
      message: expect.stringContaining("part 2 (pinned)"),
    });
  });

  it.each(["onboarding", "payroll"])("%s runs in a batch, as files or combined", async (template) => {
    const records = ["A1", "B2"].map((iban) => (template === "payroll" ? { iban } : { ...ADA, iban }));
    const texts = ["A1", "B2"].map((iban) => `${template === "payroll" ? "" : "Contract Ada page 1 "}Terms ${iban}`);
    async function made(combine) {
      const start = `mutation ($template: String!, $records: [JSON!], $combine: Boolean) {
        startBatch(template: $template, records: $records, combine: $combine, options: { format: PDF }) { id } }`;
      const batch = await finished(api, api.ask(start, { template, records, combine }));
      expect(batch.problems).toEqual([]);
      return buffer((await api.batches.openZip(batch.id)).stream());
    }
    expect((await entriesOf(await made(false))).map(([, bytes]) => textIn(bytes))).toEqual(texts);
    expect(textIn(await made(true))).toBe(texts.join(" "));
  });

  it("is rendered on the command line, from the files beside it", async () => {
    const cwd = folderWith({
      "onboarding.pack.json": ONBOARDING,
      "contract.docx": PARTS.contract,
      "contract.pdf": "A document that was generated, and is no template.",
      "nda.docx": PARTS.nda,
      "payroll.template.pdf": PARTS.payroll,
      "one.json": JSON.stringify(WITH_NDA),
      "two.json": JSON.stringify([ADA, ADA]),
    });
    async function rendered(data, output) {
      expect(await runCommand(["render", "onboarding.pack.json", data, "-o", output], { cwd })).toMatchObject({
        status: 0,
      });
      return readFileSync(join(cwd, output));
    }
    expect(textIn(await rendered("one.json", "out.pdf"))).toBe(JOINED);
    expect(Object.keys(filesOf(await rendered("one.json", "one.zip")))).toEqual([
      "Contract Ada.docx",
      "nda.docx",
      "payroll.pdf",
    ]);
    expect(Object.keys(filesOf(await rendered("two.json", "two.zip")))).toEqual([
      "onboarding-1.zip",
      "onboarding-2.zip",
    ]);
  });
});

withLibreOffice("a pack with a workbook", () => {
  const database = useSqlite();

  it("joins what each engine has drawn, with no warning", async () => {
    const api = await startApi(await database());
    onTestFinished(() => api.close());
    await api.upload("contract", PARTS.contract);
    await api.upload("costs", xlsx([sheet([["${employee.name}"]])]));
    await api.upload("both", pack({ template: "costs" }, { template: "contract" }));
    const options = { format: "PDF", pdf: { archive: true } };
    const made = await api.generate(
      "both",
      { employee: { name: "Ada" } },
      options,
      "base64 pdfEngine warnings { message }",
    );
    expect(made).toMatchObject({ pdfEngine: "LIBREOFFICE", warnings: [] });
    const bytes = Buffer.from(made.base64, "base64");
    expect(textIn(bytes)).toMatch(/Ada.* Contract Ada page 1$/);
    expect(bytes.toString("latin1")).toMatch(/pdfaid:part.{1,2}2/);
    expect(structureOf(bytes).outlines.map(({ title }) => title)).toEqual(["costs", "contract"]);
  });
});
