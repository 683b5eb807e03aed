import { buffer } from "node:stream/consumers";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { DEFAULT_RECORD_LIMITS } from "../../../src/records/record-limits.js";
import { batchWhen, entriesOf, findBatch, finished, startBatch, textsOf } from "../../generation/batch/batches.js";
import { pdfText, withPdfText } from "../../generation/pdf/libreoffice.js";
import { BASE_URL, refusal, startApi } from "../../support/api.js";
import { onEachDatabase, useSqlite } from "../../support/databases.js";
import { eventually } from "../../support/server.js";
import { docx, word2003 } from "../../support/word.js";

const LETTER = docx("To ${city}");
const OSLO = [{ city: "Oslo" }];
const zipOf = async (api, { id }) => buffer((await api.batches.openZip(id)).stream());
const rowsOf = (api) =>
  api.catalog.database.run((db) => Promise.all([db.batch.count(), db.batchRecords.count(), db.batchPiece.count()]));

onEachDatabase("Batches", (emptyDatabase) => {
  let api;
  const run = (...args) => finished(api, startBatch(api, ...args));
  beforeAll(async () => {
    api = await startApi(await emptyDatabase(), {
      batches: { recordLimits: { ...DEFAULT_RECORD_LIMITS, batchRecords: 3 } },
    });
    await api.upload("letter", LETTER);
  });
  afterAll(async () => {
    await api.close();
    expect(api.errors).toEqual([]);
  });

  it("make a zip from records, behind a signed link", async () => {
    const started = await startBatch(api, "letter", [{ city: "Oslo" }, { city: "a\0b" }]);
    expect(started).toMatchObject({ state: "QUEUED", total: 2, done: 0, url: null, expiresAt: null, problems: [] });
    const batch = await finished(api, started);
    expect(batch).toMatchObject({ state: "DONE", total: 2, checked: 2, done: 2, problems: [] });
    const { origin, pathname, searchParams } = new URL(batch.url);
    expect(origin + pathname).toBe(`${BASE_URL}/batches/${batch.id}/letter.zip`);
    expect(
      api.generation.links.verify("batches", batch.id, searchParams.get("expires"), searchParams.get("signature")),
    ).toBe(true);
    const zip = await zipOf(api, batch);
    expect(zip.length).toBe((await api.batches.openZip(batch.id)).size);
    expect(await textsOf(zip)).toEqual([
      ["letter-1.docx", "To Oslo"],
      ["letter-2.docx", "To ab"],
    ]);
  });

  it("read a file, and name documents by a column of their own", async () => {
    const batch = await run("letter", "City;Code\r\nOslo;007\r\n\r\nLima;007\r\n", { fileName: "No. ${code}" });
    expect(await textsOf(await zipOf(api, batch))).toEqual([
      ["No. 007.docx", "To Oslo"],
      ["No. 007 (2).docx", "To Lima"],
    ]);
  });

  it("use the template's default format, and its locale also in names", async () => {
    await api.upload("old", word2003("<w:p><w:r><w:t>${sum?string('0.00')}</w:t></w:r></w:p>"), { locale: "de" });
    const batch = await run("old", [{ sum: 1.5 }], { fileName: "${sum?string('0.0')}" });
    expect(await textsOf(await zipOf(api, batch))).toEqual([["1,5.xml", "1,50"]]);
  });

  it("fail with every problem, and make nothing", async () => {
    await api.upload("order", docx("${city} ${size + 1}"));
    const batch = await run("order", "city,size\n,1\nOslo,2\nLima,many");
    expect(batch).toMatchObject({ state: "FAILED", total: 3, done: 0, url: null });
    expect(batch.problems.map(({ code, path, location }) => [code, path, location])).toEqual([
      ["REQUIRED", "[0].city", "row 2, column A (city)"],
      ["WRONG_TYPE", "[2].size", "row 4, column B (size)"],
    ]);
    expect(await api.batches.openZip(batch.id)).toBeUndefined();
  });

  it("name a record that is no object", async () => {
    const { problems } = await run("letter", [...OSLO, "Lima"]);
    expect(problems).toMatchObject([{ code: "WRONG_TYPE", path: "[1]" }]);
  });

  it.each([
    ["no records", [], {}, "INVALID_DATA", "The list of records is empty."],
    ["an empty file", "", {}, "INVALID_DATA", "The file holds no records."],
    ["too many records", Array(4).fill({}), {}, "LIMIT_EXCEEDED", "The batch has 4 records: MAX_BATCH_RECORDS is 3."],
    [
      "too many rows",
      "city\na\nb\nc\nd",
      {},
      "LIMIT_EXCEEDED",
      "The file has too many records: MAX_BATCH_RECORDS is 3.",
    ],
    [
      "a PDF as the file",
      "%PDF-1.7",
      {},
      "UNSUPPORTED_FORMAT",
      "The file is a PDF. Save the records as .xlsx, CSV, JSON or XML.",
    ],
    ["a mistyped name", OSLO, { fileName: "${city" }, "INVALID_DATA", expect.stringMatching(/^fileName: \$\{city/)],
    [
      "an unknown version",
      OSLO,
      { version: 9 },
      "NOT_FOUND",
      'The template "letter" has no version 9. The newest is 1.',
    ],
  ])("refuse %s at once, and store nothing", async (_, source, options, code, message) => {
    const [before] = await rowsOf(api);
    expect(await refusal(startBatch(api, "letter", source, options))).toMatchObject({ code, message });
    expect((await rowsOf(api))[0]).toBe(before);
  });

  it.each([
    ["", "Give either records or file."],
    [', records: [{}], file: "e30="', "Give either records or file, not both."],
  ])("need exactly one source (%s)", async (more, message) => {
    expect(await refusal(api.ask(`mutation { startBatch(template: "letter"${more}) { id } }`))).toMatchObject({
      code: "INVALID_DATA",
      message,
    });
  });

  it("are seen by their owner and by admins only", async () => {
    const [owner, other] = ["key:1", "key:2"].map((id) => api.as({ id, role: "generate" }));
    const batch = await finished(owner, startBatch(owner, "letter", OSLO));
    expect([await findBatch(api, batch), await findBatch(other, batch), await findBatch(api, { id: "\0" })]).toEqual([
      batch,
      null,
      null,
    ]);
    const confined = api.as({ id: "key:3", role: "generate", templates: ["invoice"] });
    expect(await refusal(startBatch(confined, "letter", OSLO))).toMatchObject({ code: "NOT_FOUND" });
  });
});

describe("A server's batches", () => {
  const emptyDatabase = useSqlite();
  let api;
  afterEach(() => api.close());

  async function start(options) {
    api = await startApi(await emptyDatabase(), { batches: {}, ...options });
    await api.upload("letter", LETTER);
  }

  /** Holds the only thread, once the batch's records have been read, until `meanwhile` is done. */
  async function startHeld(source, meanwhile) {
    const { pool } = api.generation;
    const reserve = pool.reserve.bind(pool);
    let release;
    const held = new Promise((resolve) => (release = resolve));
    pool.reserve = (work) => {
      pool.reserve = (later) => {
        pool.reserve = reserve;
        return held.then(() => reserve(later));
      };
      return reserve(work);
    };
    const batch = await startBatch(api, "letter", source);
    await eventually(() => pool.reserve === reserve);
    await meanwhile().finally(release);
    return finished(api, batch);
  }

  it("keep the version that was current at their start", async () => {
    await start();
    const batch = await startHeld(OSLO, () => api.upload("letter", docx("From ${city}")));
    expect(await textsOf(await zipOf(api, batch))).toEqual([["letter-1.docx", "To Oslo"]]);
  });

  it("fail when their template is deleted", async () => {
    await start();
    const { problems } = await startHeld(OSLO, () => api.remove("letter"));
    expect(problems).toMatchObject([
      { code: "NOT_FOUND", message: expect.stringMatching(/^The template "letter" .*deleted/) },
    ]);
  });

  it("answer BUSY when too many are unfinished", async () => {
    await start({ batches: { waiting: 1 } });
    await startHeld(OSLO, async () => {
      expect(await refusal(startBatch(api, "letter", OSLO))).toMatchObject({
        code: "BUSY",
        message: "Too many batches are unfinished: MAX_WAITING_BATCHES is 1. Try again later.",
      });
    });
    expect((await startBatch(api, "letter", OSLO)).state).toBe("QUEUED");
  });

  it("let a short batch overtake a long one", async () => {
    await start();
    const long = await startBatch(api, "letter", Array(30_000).fill(OSLO[0]));
    await batchWhen(api, long, ({ state }) => state === "RUNNING");
    expect((await finished(api, startBatch(api, "letter", OSLO))).state).toBe("DONE");
    expect((await findBatch(api, long)).state).toBe("RUNNING");
  });

  it("fail past the size limit, and keep no pieces", async () => {
    await start({ batches: { zipBytes: 1_500_000 } });
    const { state, done, problems } = await finished(api, startBatch(api, "letter", Array(2000).fill(OSLO[0])));
    expect([state, done > 0]).toEqual(["FAILED", true]);
    expect(problems[0].message).toMatch(/^The zip is too large after \d+ documents: MAX_BATCH_BYTES is 1500000\.$/);
    await expect.poll(() => rowsOf(api)).toEqual([1, 0, 0]);
  });

  it("give up a batch that keeps breaking off", async () => {
    await start({ batches: { leaseMs: 30 } });
    const { renderer } = api.generation;
    const run = renderer.run.bind(renderer);
    renderer.run = (version, task, ...rest) =>
      task === "checkRecords" ? Promise.reject(new Error("A defect.")) : run(version, task, ...rest);
    const { problems } = await finished(api, startBatch(api, "letter", OSLO));
    expect(problems).toMatchObject([
      { code: "GAVE_UP", message: "The batch broke off 10 times at the same place. The server's log has the cause." },
    ]);
    expect(api.errors.map(({ message }) => message)).toEqual(Array(10).fill("A defect."));
  });

  it("expire and are swept", async () => {
    await start({ batches: { ttlMs: 200 } });
    const batch = await startBatch(api, "letter", OSLO);
    await expect.poll(() => rowsOf(api)).toEqual([0, 0, 0]);
    expect([await findBatch(api, batch), await api.batches.openZip(batch.id)]).toEqual([null, undefined]);
  });

  it("refuse at once a PDF that needs a missing LibreOffice", async () => {
    await start({ converter: { path: "no-such-program" } });
    expect((await refusal(startBatch(api, "letter", OSLO, { format: "PDF", pdf: { tagged: true } }))).code).toBe(
      "CONVERTER_UNAVAILABLE",
    );
  });

  withPdfText("with PDF", () => {
    it("convert each document", async () => {
      await start();
      const batch = await finished(api, startBatch(api, "letter", [...OSLO, { city: "Lima" }], { format: "PDF" }));
      expect((await entriesOf(await zipOf(api, batch))).map(([name, pdf]) => [name, pdfText(pdf)])).toEqual([
        ["letter-1.pdf", "To Oslo"],
        ["letter-2.pdf", "To Lima"],
      ]);
    });
  });
});
