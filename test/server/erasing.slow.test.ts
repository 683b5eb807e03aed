import { randomBytes } from "node:crypto";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { openCatalog } from "../../src/catalog/catalog.js";
import { batchWhen, findBatch, finished, startBatch } from "../generation/batch/batches.js";
import { onEachDatabase } from "../support/databases.js";
import { flakyBucket, refuseWith } from "../support/flaky-bucket.js";
import { hostServer } from "../support/host-server.js";
import { serveOnLoopback } from "../support/loopback-server.js";
import { startServer } from "../support/server.js";
import { docx } from "../support/word.js";

const LETTER = docx("Dear ${name}");
const generate = (reference, select) =>
  `generateDocument(template: "letter", data: { name: "Ada" }, options: { reference: "${reference}" }) { ${select} }`;

onEachDatabase("erasing", (emptyDatabase) => {
  let bucket, server, catalog;
  const events = [];
  const erase = (reference) => server.ask(`mutation { erase(reference: "${reference}") }`);
  const rows = (table, where) => catalog.database.run((client) => client[table].count({ where }));
  const answers = () => rows("document", { ownerId: "" });
  async function send(key, fields) {
    const headers = { "content-type": "application/json", "idempotency-key": key };
    const body = JSON.stringify({ query: `mutation { ${fields} }` });
    return (await fetch(`${server.url}/graphql`, { method: "POST", headers, body })).json();
  }

  beforeAll(async () => {
    bucket = await flakyBucket();
    const database = await emptyDatabase();
    const WEBHOOK_URL = await serveOnLoopback(async (request, response) => {
      events.push(JSON.parse(await text(request)));
      response.writeHead(503).end();
    });
    server = await hostServer({
      ...bucket.settings,
      DATA_DIR: database.dataDir,
      DATABASE_URL: database.databaseUrl ?? "",
      WEBHOOK_URL,
      WEBHOOK_SECRET: randomBytes(24).toString("base64"),
    });
    catalog = await openCatalog(database);
    await server.upload("letter", LETTER);
  });
  beforeEach(() => void (bucket.disturb = undefined));
  afterAll(() => Promise.all([server.stop(), catalog.close()]));

  test("ends links and unsent events at once, and empties the bucket after its outage and a restart", async () => {
    const options = { reference: "ada", keepData: true };
    const other = await server.generate("letter", { name: "Bob" }, { reference: "bob", select: "id" });
    const document = await server.generate("letter", { name: "Ada" }, options);
    const batch = await finished(server, startBatch(server, "letter", [{ name: "Ada" }], options));
    await expect.poll(() => events.find(({ type }) => type === "batch.done")?.data.reference).toBe("ada");
    const unsent = () => rows("webhookEvent", { payload: { contains: batch.id } });
    expect([await unsent(), await bucket.count("documents"), await bucket.count("batches")]).toEqual([1, 2, 1]);

    let refusals = 0;
    bucket.disturb = (request, response) => {
      if (request.url.includes("/checks/")) return;
      refusals++;
      refuseWith(403)(request, response);
    };
    expect(await erase("ada")).toBe(2);
    for (const { url } of [document, batch]) expect((await fetch(url)).status).toBe(404);
    expect([await unsent(), await rows("document", { reference: "ada" })]).toEqual([0, 0]);
    await server.restart();
    await expect.poll(() => refusals).toBeGreaterThan(0);
    expect(await bucket.count("documents")).toBe(2);

    bucket.disturb = undefined;
    await server.restart();
    await expect.poll(() => bucket.count("")).toBe(1);
    expect(await bucket.count(`documents/${other.id}`)).toBe(1);
  });

  test("stops a running batch, and leaves none of its records or pieces", async () => {
    const records = Array(10_000).fill({ name: "Ada" });
    const batch = await startBatch(server, "letter", records, { reference: "running" });
    await batchWhen(server, batch, ({ done }) => done > 0);
    expect(await erase("running")).toBe(1);
    expect(await findBatch(server, batch)).toBeNull();
    // Stopping waits for whatever the batch was still doing.
    await server.restart();
    await expect.poll(() => bucket.count("batches")).toBe(0);
    for (const table of ["batchRecords", "batchPiece", "batchSlice"]) expect(await rows(table)).toBe(0);
    expect(await rows("webhookEvent", { payload: { contains: batch.id } })).toBe(0);
  });

  test("deletes each stored answer that tells of the reference, also of a document that was never stored", async () => {
    const both = `a: ${generate("one", "base64")} b: ${generate("two", "createdAt")} c: ${generate("two", "size")}`;
    const [first, kept] = [await send("both", both), await send("other", generate("three", "createdAt"))];
    expect([await send("both", both), await answers()]).toEqual([first, 2]);
    expect([await erase("two"), await answers()]).toEqual([0, 1]);
    expect((await send("both", both)).data.b).not.toEqual(first.data.b);
    expect(await send("other", generate("three", "createdAt"))).toEqual(kept);
    for (const reference of ["one", "three"]) await erase(reference);
    expect(await answers()).toBe(0);
  });

  test("deletes the answers of a request that an outage cut short, and keeps no data of a failed call", async () => {
    const fields = `a: ${generate("early", "base64")} b: ${generate("late", "url")}`;
    bucket.disturb = refuseWith(403);
    expect((await send("cut", fields)).errors[0].extensions.code).toBe("UNAVAILABLE");
    const failing = server.generate("letter", { name: "Ada" }, { reference: "failed", keepData: true });
    await expect(failing).rejects.toMatchObject({ code: "UNAVAILABLE" });
    expect(await rows("document", { reference: "failed" })).toBe(0);
    bucket.disturb = undefined;
    expect((await send("cut", fields)).errors).toBeUndefined();
    await erase("early");
    expect(await answers()).toBe(0);
  });
});

test("the log holds neither kept data nor a reference", async () => {
  const server = await startServer({ LOG_LEVEL: "debug" });
  await server.upload("letter", LETTER);
  const options = { reference: "secret-reference", keepData: true, select: "id" };
  const { id } = await server.generate("letter", { name: "secret-name" }, options);
  await expect(server.generate("letter", { name: ["secret-name"] }, options)).rejects.toThrow();
  const query = '{ documents(reference: "secret-reference") { nodes { id request { data } } } }';
  const { data } = await (await fetch(`${server.url}/graphql?${new URLSearchParams({ query })}`)).json();
  expect(data.documents.nodes).toEqual([{ id, request: { data: { name: "secret-name" } } }]);
  await server.ask('mutation { erase(reference: "secret-reference") }');
  await server.stop();
  expect(server.output()).toContain("/graphql");
  expect(server.output()).not.toContain("secret-");
});
