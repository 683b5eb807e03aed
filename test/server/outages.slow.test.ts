import { randomBytes } from "node:crypto";
import { json } from "node:stream/consumers";
import { beforeAll, beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { entriesOf, finished, startBatch, textsOf } from "../generation/batch/batches.js";
import { docgate, folderWith } from "../support/cli.js";
import { usePostgres } from "../support/databases.js";
import { flakyBucket, refuseWith } from "../support/flaky-bucket.js";
import { hostServer } from "../support/host-server.js";
import { bytesOf, serveOnLoopback } from "../support/loopback-server.js";
import { withPostgres } from "../support/postgres.js";
import { docx, p, picture, png } from "../support/word.js";

const LETTER = docx("Dear ${name}");
const ADA = { name: "Ada" };
const waitingOf = (server, { id }) => server.ask(`{ batch(id: "${id}") { state waitingFor } }`);

async function expectLetter(server, batch) {
  const { url } = await finished(server, batch);
  expect(await textsOf(await bytesOf(fetch(url)))).toEqual([["letter-1.docx", "Dear Ada"]]);
  expect(await waitingOf(server, batch)).toEqual({ state: "DONE", waitingFor: null });
}

describe("A bucket that fails", () => {
  let bucket, server;
  beforeAll(async () => {
    bucket = await flakyBucket();
    server = await hostServer(bucket.settings);
    await server.upload("letter", LETTER);
  });
  beforeEach(() => void (bucket.disturb = undefined));

  it.each([503, 429, 408])("with %i for a moment fails no document", async (status) => {
    let until;
    bucket.disturb = (...call) => Date.now() < (until ??= Date.now() + 300) && refuseWith(status)(...call);
    expect((await fetch((await server.generate("letter", ADA)).url)).status).toBe(200);
  });

  it("is left alone for its Retry-After", async () => {
    const times = [];
    bucket.disturb = (...call) => times.push(Date.now()) === 1 && refuseWith(503, { "retry-after": "1" })(...call);
    await server.generate("letter", ADA);
    expect(times[1] - times[0]).toBeGreaterThanOrEqual(990);
  });

  it("fails /readyz and holds a batch up, until it is back", async () => {
    const readiness = async () => (await fetch(`${server.url}/readyz`)).status;
    expect(await readiness()).toBe(200);
    bucket.disturb = refuseWith(503);
    await expect.poll(readiness).toBe(503);
    const batch = await startBatch(server, "letter", [ADA]);
    const waiting = { state: "RUNNING", waitingFor: "The file storage is not available." };
    await expect.poll(() => waitingOf(server, batch)).toEqual(waiting);
    bucket.disturb = undefined;
    await expectLetter(server, batch);
    await expect.poll(readiness).toBe(200);
  });
});

withPostgres("A batch", () => {
  const emptyDatabase = usePostgres();
  async function start(settings) {
    const { databaseUrl } = await emptyDatabase();
    const server = await hostServer({ DATABASE_URL: databaseUrl, ...settings });
    onTestFinished(server.stop);
    await server.upload("letter", LETTER);
    return { server, sql: (text) => emptyDatabase.cluster.query(text, databaseUrl) };
  }

  it("waits for a disk that is full for a while", async () => {
    const { server, sql } = await start();
    await sql(`CREATE FUNCTION no_room() RETURNS trigger AS 'BEGIN RAISE disk_full; END' LANGUAGE plpgsql;
      CREATE TRIGGER no_room BEFORE INSERT ON "BatchPiece" EXECUTE FUNCTION no_room()`);
    const batch = await startBatch(server, "letter", [ADA]);
    await expect.poll(async () => (await waitingOf(server, batch)).waitingFor ?? "").toContain("disk is full");
    await sql('DROP TRIGGER no_room ON "BatchPiece"');
    await expectLetter(server, batch);
  });

  it("does not count an outage as breaking off, and gives up after a day", async () => {
    const bucket = await flakyBucket();
    const { server, sql } = await start(bucket.settings);
    bucket.disturb = refuseWith(403);
    const batch = await startBatch(server, "letter", [ADA]);
    const afterWaits = `SELECT attempts FROM "Batch" WHERE lease IS NULL AND (waiting::json ->> 'failures')::int > 1`;
    await expect.poll(() => sql(afterWaits)).toEqual([{ attempts: 0 }]);
    const longAgo = `UPDATE "Batch" SET waiting = '{"since": 0, "failures": 1}' WHERE lease IS NULL RETURNING id`;
    await expect.poll(() => sql(longAgo)).toHaveLength(1);
    expect((await finished(server, batch)).problems).toMatchObject([
      {
        code: "UNAVAILABLE",
        message: "The batch waited for a day without progress. The file storage is not available.",
      },
    ]);
  });
});

describe("A picture's host", () => {
  const CARD = docx(p(picture(), "@{logo}"));
  let server, site, asked, disturb;
  const recordsOf = (length, nameOf) => Array.from({ length }, (_, n) => ({ logo: `${site}/${nameOf(n)}.png` }));
  beforeAll(async () => {
    site = await serveOnLoopback(async (request, response) => {
      asked.push(request.url);
      await disturb?.(request, response);
      if (!response.writableEnded) response.end(png(parseInt(request.url.slice(1)) + 1, 7));
    });
    server = await hostServer({ PICTURE_URL_PREFIXES: site });
    await server.upload("card", CARD);
  });
  beforeEach(() => void ([asked, disturb] = [[], undefined]));

  it("that is down is not the data's fault, and a batch waits for it", async () => {
    disturb = refuseWith(503, { "retry-after": "3" });
    const records = recordsOf(3, () => 0);
    await expect(server.generate("card", records[0])).rejects.toMatchObject({ code: "UNAVAILABLE" });
    const batch = await startBatch(server, "card", records);
    const waitingFor = `The picture host ${new URL(site).host} answered 503.`;
    await expect.poll(() => waitingOf(server, batch)).toEqual({ state: "RUNNING", waitingFor });
    disturb = undefined;
    expect(await finished(server, batch)).toMatchObject({ state: "DONE", done: 3 });
  });

  it("is asked once for each picture of a batch, and each record gets its own", async () => {
    const { url } = await finished(
      server,
      startBatch(
        server,
        "card",
        recordsOf(300, (n) => n % 3),
      ),
    );
    expect(asked).toEqual(["/0.png", "/1.png", "/2.png"]);
    const documents = await entriesOf(await bytesOf(fetch(url)));
    expect(documents).toHaveLength(300);
    for (const [n, [, document]] of documents.entries())
      expect((await entriesOf(document)).some(([, part]) => part.equals(png((n % 3) + 1, 7)))).toBe(true);
  });

  it("that lacks a picture fails each record that names it", async () => {
    disturb = (request, response) => request.url === "/1.png" && response.writeHead(404).end();
    const { problems } = await finished(
      server,
      startBatch(
        server,
        "card",
        recordsOf(4, (n) => n % 2),
      ),
    );
    expect(problems.map(({ path }) => path)).toEqual(["[1].logo", "[3].logo"]);
  });

  it("is asked once by the command line too", async () => {
    const cwd = folderWith({ "card.docx": CARD, "cards.json": recordsOf(20, () => 0) });
    const options = { cwd, env: { PICTURE_URL_PREFIXES: site } };
    expect(await docgate(["render", "card.docx", "cards.json", "-o", "cards.zip"], options)).toMatchObject({
      status: 0,
    });
    expect(asked).toEqual(["/0.png"]);
  });

  it("that is slow holds up neither an upload nor another batch", async () => {
    let answer;
    const held = new Promise((resolve) => (answer = resolve));
    disturb = () => held;
    const records = recordsOf(1, () => 0);
    const [document, batch] = [server.generate("card", records[0]), await startBatch(server, "card", records)];
    await expect.poll(() => asked).toHaveLength(2);
    await server.upload("letter", LETTER);
    await expectLetter(server, await startBatch(server, "letter", [ADA]));
    answer();
    await document;
    expect((await finished(server, batch)).state).toBe("DONE");
  });
});

it("a webhook waits for Retry-After, and sends nothing after a 410 until the next start", async () => {
  const calls = [];
  const WEBHOOK_URL = await serveOnLoopback(async (request, response) => {
    calls.push({ template: (await json(request)).data.template, at: Date.now() });
    response.writeHead([429, 410][calls.length - 1] ?? 204, { "retry-after": "3" }).end();
  });
  const server = await hostServer({ WEBHOOK_URL, WEBHOOK_SECRET: randomBytes(32).toString("base64") });
  await server.upload("first", LETTER);
  await expect.poll(() => calls).toHaveLength(2);
  expect(calls[1].at - calls[0].at).toBeGreaterThanOrEqual(2990);
  await server.upload("second", LETTER);
  await server.generate("second", ADA);
  expect(calls).toHaveLength(2);
  await server.restart();
  await expect.poll(() => calls.map(({ template }) => template)).toEqual(["first", "first", "second"]);
});
