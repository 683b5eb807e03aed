import { PassThrough, Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { describe, expect, it, vi } from "vitest";
import { compile } from "../../../src/engine/compile.js";
import { DEFAULT_LIMITS } from "../../../src/errors/limits.js";
import { recordFields } from "../../../src/generation/batch/record-fields.js";
import { renderBatch } from "../../../src/generation/batch/render-batch.js";
import { PdfConverter } from "../../../src/generation/pdf/pdf-converter.js";
import { openRecords } from "../../../src/records/open-records.js";
import { losingTarget } from "../../support/contract.js";
import { docx } from "../../support/word.js";
import { pdfText, withPdfText } from "../pdf/libreoffice.js";
import { entriesOf, textsOf } from "./batches.js";

async function render(text, file, options = {}, more = {}) {
  const template = await compile(docx(text));
  const fields = recordFields(template.fields, options.fileName, DEFAULT_LIMITS);
  const records = await openRecords(Buffer.from(Array.isArray(file) ? JSON.stringify(file) : file), { fields });
  const [output, converter] = [new PassThrough(), new PdfConverter()];
  const zip = buffer(output);
  await renderBatch({
    template,
    records,
    name: "letter",
    options,
    converter,
    finish: async (drawn) => drawn,
    openOutput: () => output,
    ...more,
  }).finally(() => converter.close());
  return zip;
}

const namesOf = async (...args) => (await entriesOf(await render(...args))).map(([name]) => name);
const problemsOf = (...args) =>
  render(...args).then(
    () => [],
    (error) => error.problems,
  );

describe("renderBatch", () => {
  it.each([false, true])(
    "lists the warnings of writing beside those of checking, each once (combined: %s)",
    async (combine) => {
      const template = await compile(losingTarget());
      const records = await openRecords(Buffer.from("kind\nPermanent\npermanent\n"), { fields: template.fields });
      const openOutput = () => new PassThrough().resume();
      const { warnings } = await renderBatch({ template, records, name: "a", options: {}, combine, openOutput });
      expect(warnings).toMatchObject([
        { code: "NEAR_MISS", path: "[1].kind" },
        { code: "STALE_FIELD", path: "[1]" },
      ]);
    },
  );

  it("checks all records, then renders them in order", async () => {
    const steps = [];
    const onProgress = ({ stage, done, total }) => steps.push(`${stage} ${done}/${total}`);
    expect(await textsOf(await render("To ${city}", "City\nOslo\nLima", {}, { onProgress }))).toEqual([
      ["letter-1.docx", "To Oslo"],
      ["letter-2.docx", "To Lima"],
    ]);
    expect(steps).toEqual(["checking 1/2", "checking 2/2", "rendering 1/2", "rendering 2/2"]);
  });

  it("numbers the files so that they sort", async () => {
    const records = Array.from({ length: 1200 }, (_, n) => ({ n }));
    const names = await namesOf("${n}", records, { fileName: "Offer.docx", format: "WORD_XML" });
    expect([names.length, names[0], names[999], names.at(-1)]).toEqual([
      1200,
      "Offer-0001.xml",
      "Offer-1000.xml",
      "Offer-1200.xml",
    ]);
  });

  it.each([
    [
      "${city}",
      ["../../etc/x", "C:\\a", "con", "", "Oslo", "OSLO."],
      ["_.._etc_x", "C__a", "_con", "document", "Oslo", "OSLO (2)"],
    ],
    ["To ${city?upper_case}.docx", ["北京", "${city}"], ["To 北京", "To ${CITY}"]],
    ['<#if city == "Oslo">home<#else>away</#if>', ["Oslo", "Lima"], ["home", "away"]],
  ])("makes safe and unique names from %s", async (fileName, cities, names) => {
    const records = cities.map((city) => ({ city }));
    expect(await namesOf("${city}", records, { fileName })).toEqual(names.map((name) => `${name}.docx`));
  });

  it("names files by a column that the template does not use, and formats it", async () => {
    const fileName = "${number} ${due?string('MMMM yyyy')}";
    expect(await namesOf("${city}", "City;Number;Due\nOslo;007;2026-03-04", { fileName, locale: "de" })).toEqual([
      "007 März 2026.docx",
    ]);
  });

  it("lists every problem with its record, row and column, and writes nothing", async () => {
    const openOutput = vi.fn();
    const problems = await problemsOf("${city} ${10 / size}", "city,size\nOslo,2\n,many\nLima,0", {}, { openOutput });
    expect(problems.map(({ code, path, location }) => [code, path, location])).toEqual([
      ["WRONG_TYPE", "[1].size", "row 3, column B (size)"],
      ["REQUIRED", "[1].city", "row 3, column A (city)"],
      ["DIVISION_BY_ZERO", "[2].size", "row 4, column B (size); in the template: body, paragraph 1"],
    ]);
    expect(openOutput).not.toHaveBeenCalled();
  });

  it("reports once a value that both the template and the name lack", async () => {
    const problems = await problemsOf("${city}", [{ id: "1" }, { city: "Oslo" }], { fileName: "${city} ${id}" });
    expect(problems.map(({ code, path }) => [code, path])).toEqual([
      ["REQUIRED", "[0].city"],
      ["REQUIRED", "[1].id"],
    ]);
  });

  it("stops at 10,000 problems", async () => {
    const problems = await problemsOf("${a}${b}${c}${d}${e}", Array(2500).fill({}));
    expect([problems.length, problems.at(-2).path, problems.at(-1).message]).toEqual([
      10_001,
      "[1999].e",
      "Only the first 10000 problems are listed.",
    ]);
  });

  it("fails when the output does", async () => {
    const openOutput = () => new Writable({ write: (_chunk, _encoding, done) => done(new Error("The disk is full.")) });
    await expect(render("${a}", [{ a: 1 }], {}, { openOutput })).rejects.toThrow("The disk is full.");
  });
});

withPdfText("renderBatch with PDF", () => {
  it("converts each document", async () => {
    const entries = await entriesOf(
      await render("To ${city}", "city\nOslo\nLima", {
        format: "PDF",
        pdf: { engine: "BUILT_IN" },
        fileName: "${city}",
      }),
    );
    expect(entries.map(([name, pdf]) => [name, pdfText(pdf)])).toEqual([
      ["Oslo.pdf", "To Oslo"],
      ["Lima.pdf", "To Lima"],
    ]);
  });
});
