import { randomBytes } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { afterEach, beforeEach, expect, it, onTestFinished } from "vitest";
import { LeaseLost } from "../../../src/catalog/batches/batch-lease.js";
import { BatchStore } from "../../../src/catalog/batches/batch-store.js";
import { openCatalog } from "../../../src/catalog/catalog.js";
import { onEachDatabase, usePostgres } from "../../support/databases.js";
import { withPostgres } from "../../support/postgres.js";
import { eventually } from "../../support/server.js";

const HOUR = 3_600_000;
const NEW = { owner: "key:1", templateName: "letter", templateVersion: 1, versionId: "v", options: "{}", total: 5 };
const piece = (content, directory) => ({ content: Buffer.from(content), directory: Buffer.from(directory) });
const inAnHour = () => new Date(Date.now() + HOUR);

onEachDatabase("Stored batches", (emptyDatabase) => {
  let catalog, store, id;
  const rows = () =>
    catalog.database.run((db) => Promise.all([db.batch.count(), db.batchRecords.count(), db.batchPiece.count()]));
  const zip = async () => buffer(store.read(await store.find(id)));
  async function earlierLease(work) {
    const lease = await store.claim(id);
    await work(lease);
    return lease;
  }

  beforeEach(async () => {
    catalog = await openCatalog(await emptyDatabase());
    store = new BatchStore(catalog, HOUR);
    ({ id } = await store.add(
      NEW,
      [0, 3].map((start) => ({ start, content: Buffer.of(start) })),
    ));
  });
  afterEach(() => catalog.close());

  it("find the part that holds a record", async () => {
    const parts = await Promise.all([0, 2, 3, 4].map((index) => store.recordsAt(id, index)));
    expect(parts.map(({ start }) => start)).toEqual([0, 0, 3, 3]);
  });

  it("take writes only from the last server that claimed them", async () => {
    const leases = await Promise.all([store.claim(id), store.claim(id), store.claim(id)]);
    const writes = await Promise.allSettled(leases.map((lease) => lease.resumeAt(0)));
    expect(writes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected", "rejected"]);
  });

  it("take nothing more from a server that was thought dead", async () => {
    const stale = await earlierLease((lease) => lease.append(piece("a", "A"), { done: 1, size: 2 }));
    const fresh = await store.claim(id);
    expect(fresh.batch).toMatchObject({ done: 1, size: 2 });
    await expect(stale.append(piece("x", "X"), { done: 2, size: 4 })).rejects.toThrow(LeaseLost);
    await expect(stale.fail([], inAnHour())).rejects.toThrow(LeaseLost);
    await fresh.resumeAt(1);
    await fresh.append(piece("b", "B"), { done: 2, size: 4 });
    await fresh.finish(piece("", "."), 5, inAnHour());
    expect(String(await zip())).toBe("abAB.");
    expect(await store.claim(id)).toBeUndefined();
  });

  it("keep a large piece whole, and drop one that was half written", async () => {
    await earlierLease((lease) => lease.append(piece("half", ""), { done: 0, size: 0 }));
    const lease = await store.claim(id);
    const large = randomBytes(5_000_000);
    await lease.resumeAt(0);
    await lease.append(piece(large, "A"), { done: 1, size: large.length + 1 });
    await lease.finish(piece("", "."), large.length + 2, inAnHour());
    expect((await zip()).equals(Buffer.concat([large, Buffer.from("A.")]))).toBe(true);
  });

  it("are swept once expired, but never while unfinished", async () => {
    const later = new Date(Date.now() + 2 * HOUR);
    expect(await store.sweep(later)).toBe(false);
    const lease = await store.claim(id);
    for (let done = 1; done <= 60; done++) await lease.append(piece("a", "A"), { done, size: 2 * done });
    await lease.finish(piece("", "."), 121, inAnHour());
    expect([await store.sweep(), String(await zip())]).toEqual([false, `${"a".repeat(60)}${"A".repeat(60)}.`]);

    const download = store.read(await store.find(id));
    await download.next();
    while (await store.sweep(later));
    expect(await rows()).toEqual([0, 0, 0]);
    await expect(buffer(download)).rejects.toThrow("The batch has expired.");
  });

  it("are neither run nor kept when storing their records broke off", async () => {
    const part = { start: 0, content: Buffer.of(0) };
    await expect(store.add(NEW, [part, part])).rejects.toThrow("Unique constraint");
    expect(await store.countUnfinished()).toBe(1);
    while (await store.sweep(new Date(Date.now() + 2 * HOUR)));
    expect(await rows()).toEqual([1, 2, 0]);
  });
});

withPostgres("Batches shared by servers", () => {
  const emptyDatabase = usePostgres();

  it("are not held by a server that freezes in the middle of a write", async () => {
    const catalog = await openCatalog(await emptyDatabase());
    const { database, close } = catalog;
    onTestFinished(close);
    const store = new BatchStore(catalog, HOUR);
    const { id } = await store.add(NEW, []);
    let thaw;
    const frozen = new Promise((resolve) => (thaw = resolve));
    let hasFrozen = false;
    const transaction = (work) =>
      database.transaction((db) =>
        work(db)
          .finally(() => (hasFrozen = true))
          .then(() => frozen),
      );
    const lease = await new BatchStore({ ...catalog, database: { ...database, transaction } }, 300).claim(id);
    const write = lease.append(piece("a", "A"), { done: 1, size: 2 }).catch(() => "lost");
    await eventually(() => hasFrozen);
    const next = await eventually(() => store.claim(id)).finally(thaw);
    expect([next.batch.done, await write]).toEqual([0, "lost"]);
  });
});
