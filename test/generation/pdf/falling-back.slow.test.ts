import { buffer } from "node:stream/consumers";
import { afterAll, beforeAll, expect, it } from "vitest";
import { importCatalog } from "../../../src/catalog/transfer/import-catalog.js";
import { refusal, startApi } from "../../support/api.js";
import { folderWith } from "../../support/cli.js";
import { useSqlite } from "../../support/databases.js";
import { runCommand } from "../../support/run-command.js";
import { entriesOf, finished, startBatch } from "../batch/batches.js";
import { ADA, FORMER_EXPORT, HEBREW, LETTER, pdfOf, WITH_EQUATION } from "./engines.js";
import { pdfText, withLibreOffice } from "./libreoffice.js";

const isFromLibreOffice = (pdf) => /\/Producer\s*<FEFF004C0069006200720065/i.test(pdf.toString("latin1"));
const FELL_BACK = { code: "LIBREOFFICE_USED", location: "body, paragraph 1" };

withLibreOffice("A server with both engines", () => {
  const emptyDatabase = useSqlite();
  let api;
  beforeAll(async () => {
    api = await startApi(await emptyDatabase(), { converter: { processes: 1 }, batches: {} });
    await importCatalog(api.catalog, [FORMER_EXPORT]);
    await api.upload("note", LETTER);
    await api.upload("equation", WITH_EQUATION);
    await api.upload("pinned", LETTER, { pdfEngine: "LIBREOFFICE" });
    await api.upload("guarded", LETTER, { pdfEngine: "BUILT_IN" });
  });
  afterAll(() => api.close());

  it.each([
    ["note", ADA, undefined, "BUILT_IN", []],
    ["note", ADA, { archive: true }, "BUILT_IN", []],
    ["note", ADA, { tagged: true }, "LIBREOFFICE", []],
    ["note", ADA, { engine: "LIBREOFFICE" }, "LIBREOFFICE", []],
    ["note", HEBREW, undefined, "LIBREOFFICE", [FELL_BACK]],
    ["guarded", HEBREW, undefined, "LIBREOFFICE", [FELL_BACK]],
    ["equation", ADA, undefined, "LIBREOFFICE", []],
    ["pinned", ADA, undefined, "LIBREOFFICE", []],
    ["pinned", ADA, { engine: "BUILT_IN" }, "BUILT_IN", []],
    ["terms", {}, undefined, "LIBREOFFICE", []],
    ["terms", {}, { engine: "BUILT_IN" }, "BUILT_IN", []],
  ])("makes %s with %j and %j on %s", async (name, data, pdf, pdfEngine, warnings) => {
    const made = await pdfOf(api, name, data, pdf);
    expect(made).toMatchObject({ pdfEngine, warnings });
    expect(isFromLibreOffice(made.bytes)).toBe(pdfEngine === "LIBREOFFICE");
    expect(pdfText(made.bytes)).toContain(data.name ?? "Terms");
  });

  it("never falls back from a forced engine", async () => {
    expect((await refusal(pdfOf(api, "note", HEBREW, { engine: "BUILT_IN" }))).code).toBe("CONVERTER_UNAVAILABLE");
  });

  it("gives LibreOffice only those records of a batch that need it", async () => {
    const { id } = await finished(api, startBatch(api, "note", [ADA, HEBREW, ADA], { format: "PDF" }));
    const files = await entriesOf(await buffer((await api.batches.openZip(id)).stream()));
    expect(files.map(([, pdf]) => isFromLibreOffice(pdf))).toEqual([false, true, false]);
    const query = "query ($id: ID!) { batch(id: $id) { warnings { code location } } }";
    expect(await api.ask(query, { id })).toEqual({ warnings: [FELL_BACK] });
  });

  it("falls back on the command line too", async () => {
    const cwd = folderWith({ "letter.docx": LETTER, "data.json": HEBREW });
    const { status, stderr } = await runCommand("render letter.docx data.json -o out.pdf".split(" "), { cwd });
    expect([status, stderr]).toEqual([0, expect.stringContaining("LibreOffice made this PDF instead")]);
  });
});
