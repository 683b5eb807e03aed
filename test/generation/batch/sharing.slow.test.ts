import { once } from "node:events";
import { buffer } from "node:stream/consumers";
import { afterEach, expect, it, onTestFinished, vi } from "vitest";
import { SliceStore } from "../../../src/catalog/batches/slice-store.js";
import { Office } from "../../../src/generation/pdf/office.js";
import { PdfConverter } from "../../../src/generation/pdf/pdf-converter.js";
import { startApi } from "../../support/api.js";
import { usePostgres, useSqlite } from "../../support/databases.js";
import { withPostgres } from "../../support/postgres.js";
import { docx } from "../../support/word.js";
import { pdfText, withLibreOffice } from "../pdf/libreoffice.js";
import { batchWhen, entriesOf, finished, startBatch, textsOf } from "./batches.js";

const recordsOf = (length) => Array.from({ length }, (_, n) => ({ n }));
const zipOf = async (api, { id }) => buffer((await api.batches.openZip(id)).stream());

async function start(database, options) {
  const api = await startApi(database, { batches: { leaseMs: 1200 }, ...options });
  onTestFinished(() => api.close());
  return api;
}
afterEach(() => vi.restoreAllMocks());

withLibreOffice("A batch through LibreOffice", () => {
  const emptyDatabase = useSqlite();

  it("uses both processes, keeps its order, and lets a request have the next one", async () => {
    const api = await start(await emptyDatabase(), { converter: { processes: 2, engine: "LIBREOFFICE" } });
    await api.upload("letter", docx("No. ${n}"));
    const { convert } = PdfConverter.prototype;
    let [running, most, ended, endedBeforeTurn] = [0, 0, 0, undefined];
    vi.spyOn(PdfConverter.prototype, "convert").mockImplementation(function (prepared, ...rest) {
      if (Buffer.from(prepared).includes("Request")) {
        const endedAtArrival = ended;
        return convert.call(this, prepared, ...rest).finally(() => (endedBeforeTurn = ended - endedAtArrival));
      }
      most = Math.max(most, ++running);
      return convert.call(this, prepared, ...rest).finally(() => [running--, ended++]);
    });
    const batch = await startBatch(api, "letter", recordsOf(150), { format: "PDF" });
    await batchWhen(api, batch, () => ended >= 30);
    await api.generate("letter", { n: "Request" }, { format: "PDF" });
    await finished(api, batch);
    expect(most).toBe(2);
    // One ends to make room, and the other process goes on while the request is converted.
    expect(endedBeforeTurn).toBeLessThan(10);
    const texts = (await entriesOf(await zipOf(api, batch))).map(([, pdf]) => pdfText(pdf));
    expect(texts).toEqual(recordsOf(150).map(({ n }) => `No. ${n}`));
  });

  it("stops its conversion when it is cancelled, and leaves the process's place to a request", async () => {
    const api = await start(await emptyDatabase(), { converter: { processes: 1, engine: "LIBREOFFICE" } });
    await api.upload("letter", docx("No. ${n}"));
    await api.upload("tome", docx("<#list 1..20000 as line>", "Line ${line} of ${n}", "</#list>"));
    const convert = vi.spyOn(Office.prototype, "convert");
    const { id } = await startBatch(api, "tome", recordsOf(1), { format: "PDF" });
    await expect.poll(() => convert.mock.calls).toHaveLength(1);
    await api.ask(`mutation { cancelBatch(id: "${id}") { state } }`);
    expect(await convert.mock.results[0].value).toBeUndefined();
    const { base64 } = await api.generate("letter", { n: "Request" }, { format: "PDF" });
    expect(pdfText(Buffer.from(base64, "base64"))).toBe("No. Request");
    expect([convert.mock.calls.length, api.errors]).toEqual([2, []]);
  });

  it("keeps a conversion's warning when another server takes over", async () => {
    const database = await emptyDatabase();
    const first = await startApi(database, { batches: { leaseMs: 1200 } });
    await first.upload("letter", docx("No. ${n}"), { pdfEngine: "LIBREOFFICE" });
    const warning = { code: "MISSING_IN_PDF", message: "The PDF lacks its emoji." };
    const { convert } = PdfConverter.prototype;
    vi.spyOn(PdfConverter.prototype, "convert").mockImplementationOnce(function (prepared, format, wanted, warn) {
      warn(warning);
      return convert.call(this, prepared, format, wanted);
    });
    const batch = await startBatch(first, "letter", recordsOf(100), { format: "PDF" });
    await batchWhen(first, batch, ({ done }) => done > 0);
    await first.close();
    const second = await start(database);
    await finished(second, batch);
    const query = "query ($id: ID!) { batch(id: $id) { warnings { code message } } }";
    expect(await second.ask(query, { id: batch.id })).toEqual({ warnings: [warning] });
  });
});

withPostgres("A batch on two servers", () => {
  const emptyDatabase = usePostgres();
  const TOTAL = 6000;

  /** `disturb` runs in each step of the server that helps. */
  async function share(disturb) {
    const database = await emptyDatabase();
    const holder = await start(database);
    await holder.upload("letter", docx("No. ${n}"));
    const other = await start(database);
    const made = new Map([holder, other].map((server) => [server, 0]));
    let first;
    for (const server of made.keys()) {
      const { renderer } = server.generation;
      const run = renderer.run.bind(renderer);
      vi.spyOn(renderer, "run").mockImplementation(async (version, task, ...rest) => {
        if (task === "checkRecords") first = server;
        if (task !== "renderRecords") return run(version, task, ...rest);
        made.set(server, made.get(server) + 1);
        if (server !== first) await disturb?.();
        return run(version, task, ...rest);
      });
    }
    const batch = await finished(
      holder,
      startBatch(holder, "letter", recordsOf(TOTAL), { fileName: "a<#if false>${n}</#if>" }),
    );
    expect([...made.values()].map(Boolean)).toEqual([true, true]);
    expect(await textsOf(await zipOf(holder, batch))).toEqual(
      recordsOf(TOTAL).map(({ n }) => [n === 0 ? "a.docx" : `a (${n + 1}).docx`, `No. ${n}`]),
    );
    await expect.poll(() => holder.catalog.database.run((client) => client.batchSlice.count())).toBe(0);
    return [holder, other].flatMap(({ errors }) => errors.map(({ message }) => message));
  }

  it("is made by both, each document once and in order", async () => {
    expect(await share()).toEqual([]);
  });

  it("stops the helper's work too when it is cancelled", async () => {
    const database = await emptyDatabase();
    const [one, other] = [await start(database), await start(database)];
    await one.upload("letter", docx("No. ${n}"));
    let helping;
    for (const { batches } of [one, other]) {
      vi.spyOn(batches.handlers.slice, "run").mockImplementation(async (id, signal) => {
        // With a claim that does not run out, only the cancel can end this job.
        const slice = await new SliceStore(one.catalog.database, 600_000).claim(id);
        if (!slice) return;
        helping = signal;
        await once(signal, "abort");
      });
    }
    const { id } = await startBatch(one, "letter", recordsOf(TOTAL));
    await expect.poll(() => helping?.aborted).toBe(false);
    await one.ask(`mutation { cancelBatch(id: "${id}") { state } }`);
    await expect.poll(() => helping.aborted, { timeout: 20_000 }).toBe(true);
  });

  it("is whole when the helper fails", async () => {
    expect(await share(() => Promise.reject(new Error("Out of order")))).toContain("Out of order");
  });
});
