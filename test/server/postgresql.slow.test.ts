import { afterAll, beforeAll, expect, test } from "vitest";
import { docgate } from "../support/cli.js";
import { expectDownloads, startLoad } from "../support/load.js";
import { HAS_SIGNALS } from "../support/platform.js";
import { startPostgres, withPostgres } from "../support/postgres.js";
import { unzip } from "../support/read-result.js";
import { eventually, startServer } from "../support/server.js";
import { docx } from "../support/word.js";

const ADMIN_KEY = "an-admin-key-that-is-long-enough";
const OUTAGE = { code: "UNAVAILABLE", message: "The database is not available. Try again shortly." };
const statusOf = async (server, path) => (await fetch(server.url + path)).status;

withPostgres("two servers on PostgreSQL", () => {
  let cluster, one, two;
  beforeAll(async () => {
    cluster = await startPostgres();
    const settings = { DATABASE_URL: await cluster.createDatabase(), ADMIN_KEY, LOAD_EXAMPLES: "true" };
    [one, two] = await Promise.all([startServer(settings), startServer(settings)]);
  });
  afterAll(async () => {
    await Promise.all([one?.kill(), two?.kill()]);
    await cluster?.remove();
  });

  test("that start together load the examples once", async () => {
    expect(await two.ask('{ template(name: "invoice") { versions { version } } }')).toEqual({
      versions: [{ version: 1 }],
    });
  });

  test("share templates, links and keys at once", async () => {
    await one.upload("letter", docx("${name}"));
    const document = await two.ask('mutation { generateLetter(data: {name: "x"}) { url sha256 } }');
    await expectDownloads(one, [document]);
    const key = (await one.docgate("keys", "create", "--name", "shop")).stdout.trim();
    expect(await two.ask("{ viewer { role } }", {}, key)).toEqual({ role: "GENERATE" });
    await one.docgate("keys", "revoke", "shop");
    await expect(two.ask("{ viewer { role } }", {}, key)).rejects.toMatchObject({ status: 401 });
  });

  test("lose nothing when one is killed under load", async () => {
    const [doomed, surviving] = [startLoad(one, "letter"), startLoad(two, "letter")];
    await eventually(() => doomed.documents.length >= 50);
    const records = Array.from({ length: 2000 }, (_, index) => ({ name: `n${index}` }));
    const start = 'mutation ($records: [JSON!]) { startBatch(template: "letter", records: $records) { id } }';
    const { id } = await one.ask(start, { records });
    await one.kill();
    const served = surviving.documents.length;
    await eventually(() => surviving.documents.length >= served + 50 || surviving.failures.length > 0);
    await Promise.all([doomed.stop(), surviving.stop()]);

    expect(surviving.failures).toEqual([]);
    await expectDownloads(two, doomed.documents);
    const url = await eventually(
      async () => (await two.ask("query ($id: ID!) { batch(id: $id) { url } }", { id })).url,
    );
    expect(Object.keys(unzip(Buffer.from(await (await fetch(url)).arrayBuffer())))).toHaveLength(records.length);
    await one.restart();
  });

  test("say so while the database is down, and recover unaided", async () => {
    const before = await two.generate("letter", { name: "x" }, { select: "url sha256" });
    await cluster.stop();
    await eventually(async () => (await statusOf(two, "/readyz")) === 503);
    expect(await statusOf(two, "/healthz")).toBe(200);
    expect((await fetch(before.url)).status).toBe(503);
    await expect(two.generate("letter", { name: "x" })).rejects.toMatchObject(OUTAGE);
    expect(await docgate(["serve"], { env: two.env })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^docgate: .*DATABASE_URL.*\n$/),
    });

    await cluster.start();
    for (const server of [one, two]) await eventually(async () => (await statusOf(server, "/readyz")) === 200);
    await expectDownloads(two, [before]);
    await one.upload("after", docx("x"));
    expect(await two.ask("mutation { generateAfter { fileName } }")).toEqual({ fileName: "after.docx" });
    if (HAS_SIGNALS) expect(await two.stop()).toMatchObject({ status: 0, stderr: "" });
  });
});
