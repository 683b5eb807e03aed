import { once } from "node:events";
import { expect, it, onTestFinished } from "vitest";
import { openCatalog } from "../../../src/catalog/catalog.js";
import { onEachDatabase, usePostgres } from "../../support/databases.js";
import { withPostgres } from "../../support/postgres.js";

/** A process that runs batch jobs with `run`, and the keys that it has begun. */
async function take(database, run, atOnce = 1) {
  const catalog = await openCatalog(database);
  const { jobs } = catalog.database;
  onTestFinished(() => jobs.stop().then(catalog.close));
  const begun = [];
  const onError = (error) => begun.push(error);
  await jobs.start({ batch: { atOnce, onError, run: async (key, signal) => run(begun.push(key), signal) } });
  return {
    jobs,
    begun,
    send: (...keys) =>
      jobs.send(
        "batch",
        keys.map((key) => ({ key })),
      ),
  };
}
const untilAborted = (_count, signal) => once(signal, "abort").then(() => {});

onEachDatabase("Jobs", (emptyDatabase) => {
  it("run once for a key, no more than so many together, and stop when cancelled", async () => {
    const { jobs, begun, send } = await take(await emptyDatabase(), untilAborted, 2);
    await send("a");
    await expect.poll(() => begun).toEqual(["a"]);
    for (const key of "abc") await send(key);
    await expect.poll(() => begun).toEqual(["a", "b"]);
    await jobs.cancel("batch", "a");
    await expect.poll(() => begun).toEqual(["a", "b", "c"]);
  });

  it("run again when they ask to, and make room while they wait", async () => {
    const { begun, send } = await take(await emptyDatabase(), (count) => ({ againInMs: count === 1 ? 0 : 60_000 }));
    await send("a");
    await expect.poll(() => begun).toEqual(["a", "a"]);
    await send("a", "b");
    await expect.poll(() => begun).toEqual(["a", "a", "b"]);
  });
});

withPostgres("Jobs of pg-boss", () => {
  const emptyDatabase = usePostgres();

  it("keep apart from another catalog's, and from an application's tables", async () => {
    const { databaseUrl } = await emptyDatabase();
    await emptyDatabase.cluster.query("CREATE TABLE job (id int); CREATE TABLE version (id int)", databaseUrl);
    const one = await take({ databaseUrl }, () => {});
    const two = await take({ databaseUrl: `${databaseUrl}?schema=Doc-Gate` }, () => {});
    await one.send("a", "one");
    await two.send("a", "two");
    await expect
      .poll(() => [one.begun.sort(), two.begun.sort()])
      .toEqual([
        ["a", "one"],
        ["a", "two"],
      ]);
  });

  it("are not completed by a process that was thought dead", async () => {
    const database = await emptyDatabase();
    const sql = (text) => emptyDatabase.cluster.query(text, database.databaseUrl);
    let hasEnded = false;
    const stale = await take(database, (count, signal) =>
      untilAborted(count, signal).then(() => void (hasEnded = true)),
    );
    await stale.send("a");
    await expect.poll(() => stale.begun).toEqual(["a"]);
    // As it stands once it has expired and another process has fetched it.
    await sql("UPDATE pgboss_job SET retry_count = 1, expire_in = '1 hour'");
    await expect.poll(() => hasEnded).toBe(true);
    await stale.jobs.stop();
    expect(await sql("SELECT state FROM pgboss_job")).toEqual([{ state: "active" }]);
  });
});
