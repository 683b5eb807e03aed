import { readFileSync } from "node:fs";
import { buffer, text } from "node:stream/consumers";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { exportCatalog } from "../../../src/catalog/transfer/export-catalog.js";
import { importCatalog } from "../../../src/catalog/transfer/import-catalog.js";
import { refusal, startApi } from "../../support/api.js";
import { useSqlite } from "../../support/databases.js";
import { docx, EQUATION, p, word2003 } from "../../support/word.js";
import { entriesOf, finished, startBatch } from "../batch/batches.js";
import {
  ADA,
  choiceOf,
  FORMER_EXPORT,
  HEBREW,
  inFont,
  LETTER,
  pdfOf,
  update,
  WITH_EQUATION,
  WORKBOOK,
} from "./engines.js";
import { pdfText, withPdfText } from "./libreoffice.js";

const MISSING = { path: "no-such-program" };
// Enough for the choice, as long as nothing is converted.
const INSTALLED = { path: process.execPath };
const emptyDatabase = useSqlite();
const AN_EQUATION = { message: expect.stringMatching(/equation/i), location: "body, paragraph 2" };

async function start(converter) {
  const api = await startApi(await emptyDatabase(), { converter });
  onTestFinished(() => api.close());
  return api;
}

describe("a server without LibreOffice", () => {
  let api;
  beforeAll(async () => {
    api = await startApi(await emptyDatabase(), { converter: MISSING, batches: {} });
    await api.upload("letter", LETTER);
    await api.upload("equation", WITH_EQUATION);
  });
  afterAll(() => api.close());

  it("offers PDF, from one engine", async () => {
    expect((await api.send("{ formats pdfEngines }")).data).toEqual({
      formats: ["DOCX", "WORD_XML", "XLSX", "PPTX", "PDF", "ZIP", "INVOICE_XML"],
      pdfEngines: ["BUILT_IN"],
    });
  });

  it("chooses at upload, and names what stands in the way", async () => {
    expect(await choiceOf(api, "letter")).toMatchObject({ pdfEngine: "BUILT_IN", pdfLimits: [], warnings: [] });
    expect(await choiceOf(api, "equation")).toMatchObject({ pdfEngine: "LIBREOFFICE", pdfLimits: [AN_EQUATION] });
  });

  it("sees what the sample data leaves out, and what is included", async () => {
    await api.upload("hidden", docx("<#if false>", p(EQUATION), "</#if>", "${name}"));
    await api.upload("including", docx('<#include "equation">'));
    expect((await choiceOf(api, "hidden")).pdfEngine).toBe("LIBREOFFICE");
    expect((await choiceOf(api, "including")).pdfEngine).toBe("LIBREOFFICE");
  });

  it("draws a template in Word 2003 XML", async () => {
    await api.upload("old", word2003(p("Dear ${name}").markup));
    expect((await pdfOf(api, "old", ADA)).pdfEngine).toBe("BUILT_IN");
  });

  it.each([undefined, { engine: "BUILT_IN" }])("refuses a file that it cannot draw, with %j", async (pdf) => {
    const error = await refusal(pdfOf(api, "equation", ADA, pdf));
    expect(error).toMatchObject({ code: "CONVERTER_UNAVAILABLE", problems: [AN_EQUATION] });
  });

  it("refuses data that it cannot draw, with the place and what to install", async () => {
    expect(await refusal(pdfOf(api, "letter", HEBREW))).toMatchObject({
      code: "CONVERTER_UNAVAILABLE",
      message: expect.stringContaining("apt-get install"),
      problems: [{ location: "body, paragraph 1" }],
    });
  });

  it.each([{ tagged: true }, { tagged: true, engine: "BUILT_IN" }, { engine: "LIBREOFFICE" }])(
    "refuses %j",
    async (pdf) => {
      expect((await refusal(pdfOf(api, "letter", ADA, pdf))).code).toBe("CONVERTER_UNAVAILABLE");
    },
  );

  it("leaves a workbook to LibreOffice", async () => {
    await api.upload("workbook", WORKBOOK);
    const pdfLimits = [{ message: "The built-in PDF engine does not draw XLSX files." }];
    expect(await choiceOf(api, "workbook")).toMatchObject({ pdfEngine: "LIBREOFFICE", pdfLimits });
    expect((await refusal(pdfOf(api, "workbook", {}))).code).toBe("CONVERTER_UNAVAILABLE");
  });

  it("keeps a document's engine, which only a PDF has", async () => {
    const { id } = await pdfOf(api, "letter", ADA);
    expect(await api.ask("query ($id: ID!) { document(id: $id) { pdfEngine } }", { id })).toEqual({
      pdfEngine: "BUILT_IN",
    });
    expect(await api.generate("letter", ADA, {}, "pdfEngine")).toEqual({ pdfEngine: null });
  });

  it("gives the same bytes for the same call, whatever it drew in between", async () => {
    const first = await pdfOf(api, "letter", ADA);
    await pdfOf(api, "letter", { name: "Żółć" });
    expect((await pdfOf(api, "letter", ADA)).base64).toBe(first.base64);
    expect(first.bytes.toString("latin1")).not.toContain("CreationDate");
  });

  it("tells of a replaced font at upload, and not again", async () => {
    await api.upload("odd", inFont("No Such Font"));
    const warning = { code: "FONT_REPLACED", message: expect.stringContaining("No Such Font") };
    expect((await choiceOf(api, "odd")).warnings).toEqual([warning]);
    expect((await pdfOf(api, "odd", ADA)).warnings).toEqual([]);

    await update(api, { name: "odd", pdfEngine: "LIBREOFFICE" });
    expect((await choiceOf(api, "odd")).warnings).toEqual([]);
    expect((await pdfOf(api, "odd", ADA, { engine: "BUILT_IN" })).warnings).toMatchObject([warning]);
  });

  it("passes a pin on to new versions, until it is lifted", async () => {
    await api.upload("pinned", LETTER);
    await api.upload("pinned", LETTER, { pdfEngine: "LIBREOFFICE" });
    await api.upload("pinned", docx("Hello ${name}"));
    await update(api, { name: "pinned", title: "Pinned" });
    const pinned = { pdfEngine: "LIBREOFFICE", pinnedPdfEngine: "LIBREOFFICE" };
    expect(await choiceOf(api, "pinned")).toMatchObject({ version: 4, ...pinned, pdfLimits: [] });
    expect((await refusal(pdfOf(api, "pinned", ADA))).code).toBe("CONVERTER_UNAVAILABLE");
    await update(api, { name: "pinned", pdfEngine: null });
    expect(await choiceOf(api, "pinned")).toMatchObject({ version: 5, pdfEngine: "BUILT_IN", pinnedPdfEngine: null });
  });

  it("refuses a version that a pinned built-in engine cannot draw", async () => {
    await api.upload("guarded", LETTER, { pdfEngine: "BUILT_IN" });
    const error = await refusal(api.upload("guarded", WITH_EQUATION));
    expect(error).toMatchObject({ code: "INVALID_TEMPLATE", problems: [AN_EQUATION] });
  });

  it("names the record of a batch that it cannot draw", async () => {
    const batch = await finished(api, startBatch(api, "letter", [ADA, HEBREW], { format: "PDF" }));
    expect(batch).toMatchObject({ state: "FAILED", problems: [{ path: "[1]" }] });
  });

  withPdfText("draws", () => {
    it("the permit", async () => {
      const example = (ending) => readFileSync(`examples/templates/work-permit.${ending}`);
      const data = JSON.parse(example("data.json").toString());
      await api.upload("work-permit", example("docx"), JSON.parse(example("settings.json").toString()));
      const { bytes, pdfEngine, warnings } = await pdfOf(api, "work-permit", data);
      expect([pdfEngine, warnings]).toEqual(["BUILT_IN", []]);
      expect(pdfText(bytes)).toContain(data.permitNumber);
    });

    it("a batch", async () => {
      const { id } = await finished(api, startBatch(api, "letter", [ADA, { name: "Bob" }], { format: "PDF" }));
      const files = await entriesOf(await buffer((await api.batches.openZip(id)).stream()));
      expect(files.map(([, pdf]) => pdfText(pdf))).toEqual(["Dear Ada", "Dear Bob"]);
    });

    it("the preview of an upload", async () => {
      const query = `query ($input: UploadTemplateInput!) {
        checkTemplate(input: $input) { preview(data: { name: "Ada" }, options: { format: PDF }) { base64 } } }`;
      const { preview } = await api.ask(query, { input: { name: "draft", file: LETTER.toString("base64") } });
      expect(pdfText(Buffer.from(preview.base64, "base64"))).toBe("Dear Ada");
    });

    it("the versions of an earlier release", async () => {
      const bare = await start(MISSING);
      await importCatalog(bare.catalog, [FORMER_EXPORT]);
      expect(await choiceOf(bare, "terms")).toMatchObject({ pdfEngine: "BUILT_IN", pdfLimits: [] });
      expect(pdfText((await pdfOf(bare, "terms", {})).bytes)).toBe("Terms 2");
    });
  });
});

it("keeps LibreOffice for the file of an earlier release, through changes, export and import", async () => {
  const [first, second] = [await start(INSTALLED), await start(INSTALLED)];
  await importCatalog(first.catalog, [FORMER_EXPORT]);
  await update(first, { name: "terms", title: "New title" });
  await first.upload("new", LETTER);
  await first.upload("pinned", LETTER, { pdfEngine: "LIBREOFFICE" });
  await importCatalog(second.catalog, [await text(exportCatalog(first.catalog))]);
  expect(await choiceOf(second, "terms")).toMatchObject({ version: 3, pdfEngine: "LIBREOFFICE", pdfLimits: [] });
  expect(await choiceOf(second, "new")).toMatchObject({ pdfEngine: "BUILT_IN" });
  expect(await choiceOf(second, "pinned")).toMatchObject({ pinnedPdfEngine: "LIBREOFFICE" });

  await second.upload("terms", docx("Terms 3"));
  expect((await choiceOf(second, "terms")).pdfEngine).toBe("BUILT_IN");
  await update(second, { name: "flat", pdfEngine: "BUILT_IN" });
  expect((await choiceOf(second, "flat")).pdfEngine).toBe("BUILT_IN");
});

describe("a server's own engine", () => {
  it("never falls back, and counts for more than a pin", async () => {
    const api = await start({ ...INSTALLED, engine: "BUILT_IN" });
    await api.upload("letter", LETTER, { pdfEngine: "LIBREOFFICE" });
    expect((await pdfOf(api, "letter", ADA)).pdfEngine).toBe("BUILT_IN");
    expect((await refusal(pdfOf(api, "letter", HEBREW))).code).toBe("CONVERTER_UNAVAILABLE");
  });

  it("gives way only to a request's", async () => {
    const api = await start({ ...MISSING, engine: "LIBREOFFICE" });
    await api.upload("letter", LETTER);
    expect(await api.ask("{ formats }")).not.toContain("PDF");
    expect((await choiceOf(api, "letter")).pdfEngine).toBe("LIBREOFFICE");
    expect((await refusal(pdfOf(api, "letter", ADA))).code).toBe("CONVERTER_UNAVAILABLE");
    expect((await pdfOf(api, "letter", ADA, { engine: "BUILT_IN" })).pdfEngine).toBe("BUILT_IN");
  });
});
