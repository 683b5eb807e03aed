import { randomBytes } from "node:crypto";
import { json } from "node:stream/consumers";
import { expect, it, onTestFinished } from "vitest";
import { finished, startBatch, textsOf } from "../generation/batch/batches.js";
import { startApi } from "../support/api.js";
import { docgate, launchDocgate } from "../support/cli.js";
import { usePostgres } from "../support/databases.js";
import { hostServer } from "../support/host-server.js";
import { bytesOf, finishedBatch, serveOnLoopback } from "../support/loopback-server.js";
import { behindPgBouncer, withPgBouncer } from "../support/pgbouncer.js";
import { HAS_SIGNALS } from "../support/platform.js";
import { withPostgres } from "../support/postgres.js";
import { docx } from "../support/word.js";

async function receiver() {
  const types = [];
  const WEBHOOK_URL = await serveOnLoopback(async (request, response) => {
    types.push((await json(request)).type);
    response.writeHead(204).end();
  });
  return { types, settings: { WEBHOOK_URL, WEBHOOK_SECRET: randomBytes(32).toString("base64") } };
}

it("a worker is refused on SQLite", async () => {
  expect(await docgate(["worker"])).toMatchObject({ status: 1, stderr: expect.stringContaining("needs DATABASE_URL") });
});

withPostgres("Jobs on PostgreSQL", () => {
  const emptyDatabase = usePostgres();

  /** A batch and an event, stored by a server that takes neither. */
  async function waitingWork() {
    const database = await emptyDatabase();
    const api = await startApi({ ...database, keepsEvents: true }, { batches: {} });
    onTestFinished(() => api.close());
    await api.catalog.database.jobs.stop();
    await api.upload("letter", docx("Dear ${name}"));
    return { api, batch: await startBatch(api, "letter", [{ name: "Ada" }]), DATABASE_URL: database.databaseUrl };
  }

  it("are taken by a worker, which stops on a signal", async () => {
    const { api, batch, DATABASE_URL } = await waitingWork();
    const { types, settings } = await receiver();
    const worker = launchDocgate(["worker"], { env: { DATABASE_URL, ...settings } });
    expect(await finished(api, batch)).toMatchObject({ state: "DONE", done: 1 });
    await expect.poll(() => types.sort()).toEqual(["batch.done", "template.published"]);
    worker.child.kill();
    const { status, stdout } = await worker.ended;
    expect(stdout).not.toContain('"url"');
    if (HAS_SIGNALS) expect(status).toBe(0);
  });

  it("are made for what a release without them left unfinished", async () => {
    const { api, batch, DATABASE_URL } = await waitingWork();
    const asKilled = `DELETE FROM pgboss_job; UPDATE "Batch" SET state = 'RUNNING', lease = 'gone', attempts = 1`;
    await emptyDatabase.cluster.query(asKilled, DATABASE_URL);
    const { types, settings } = await receiver();
    onTestFinished((await hostServer({ DATABASE_URL, ...settings })).stop);
    expect(await finished(api, batch)).toMatchObject({ state: "DONE", done: 1 });
    await expect.poll(() => types.sort()).toEqual(["batch.done", "template.published"]);
  });

  it("stay with a server whose one step outlasts their expiry", async () => {
    const api = await startApi(await emptyDatabase(), { batches: {} });
    onTestFinished(() => api.close());
    await api.upload("letter", docx("Dear ${name}"));
    const { renderer } = api.generation;
    const run = renderer.run.bind(renderer);
    renderer.run = async (version, task, ...rest) => {
      if (task === "checkRecords") await new Promise((resolve) => setTimeout(resolve, 10_000));
      return run(version, task, ...rest);
    };
    expect(await finished(api, startBatch(api, "letter", [{ name: "Ada" }]))).toMatchObject({ state: "DONE" });
    const runs = await api.catalog.database.run(
      (db) => db.$queryRaw`SELECT retry_count FROM pgboss_job WHERE name = 'batch'`,
    );
    expect(runs).toEqual([{ retry_count: 0 }]);
  });

  withPgBouncer("behind PgBouncer", () => {
    it("make a batch and send its event", async () => {
      const DATABASE_URL = await behindPgBouncer((await emptyDatabase()).databaseUrl);
      const { types, settings } = await receiver();
      const server = await hostServer({ DATABASE_URL, ...settings });
      onTestFinished(server.stop);
      await server.upload("letter", docx("Dear ${name}"));
      const { url } = await finishedBatch(server, "letter", [{ name: "Ada" }]);
      expect(await textsOf(await bytesOf(fetch(url)))).toEqual([["letter-1.docx", "Dear Ada"]]);
      await expect.poll(() => types.sort()).toEqual(["batch.done", "template.published"]);
    });
  });
});
