import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { DatabaseSync } from "@photostructure/sqlite";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { openCatalog } from "../../src/catalog/catalog.js";
import { createId } from "../../src/catalog/ids.js";
import { onEachDatabase, usePostgres, useSqlite } from "../support/databases.js";
import { withPostgres } from "../support/postgres.js";

async function open(options) {
  const catalog = await openCatalog(options);
  onTestFinished(() => catalog.close());
  return catalog;
}

const documentOf = (bytes, lifeMs = 60_000) => ({
  id: createId(),
  ownerId: "owner",
  versionId: createId(),
  templateName: "letter",
  fileName: "许可证.docx",
  contentType: "application/xml",
  size: bytes.length,
  sha256: "digest",
  warnings: [{ code: "NEAR_MISS", message: "Check it." }],
  expiresAt: new Date(Date.now() + lifeMs),
});
const key = (name) => ({ name, role: "admin", hash: `hash of ${name}` });
const keyNames = async (catalog) => (await catalog.keys.list()).map(({ name }) => name);

onEachDatabase("a catalog", (emptyDatabase) => {
  it("is new until it is marked, and keeps its signing secret", async () => {
    const options = await emptyDatabase();
    const first = await open(options);
    expect([first.isNew, (await open(options)).isNew]).toEqual([true, true]);
    await first.markInitialized();
    expect(await open(options)).toMatchObject({ isNew: false, signingSecret: first.signingSecret });
  });

  it("can be created by several servers at once", async () => {
    const options = await emptyDatabase();
    const catalogs = await Promise.all([open(options), open(options), open(options)]);
    expect(new Set(catalogs.map(({ signingSecret }) => signingSecret)).size).toBe(1);
  });

  it.each([
    [`UPDATE "CatalogState" SET "formatVersion" = 4`, "it has format 4, and this release reads format 3"],
    [`UPDATE "_prisma_migrations" SET migration_name = '2099_later'`, "it has the migration 2099_later"],
  ])("is refused after %s", async (sql, evidence) => {
    const options = await emptyDatabase();
    await (await open(options)).database.run((client) => client.$executeRawUnsafe(sql));
    await expect(openCatalog(options)).rejects.toMatchObject({
      code: "UNSUPPORTED_FORMAT",
      message: `This catalog was written by a newer release of docgate (${evidence}). Upgrade docgate to open it.`,
    });
  });

  it("keeps a write that was made while a failing transaction was open", async () => {
    const catalog = await open(await emptyDatabase());
    let unrelated;
    const failing = catalog.database.transaction(async (client) => {
      await client.apiKey.create({ data: { ...key("undone"), id: createId(), createdAt: new Date() } });
      unrelated = catalog.keys.create(key("kept"));
      await setTimeout(50);
      throw new Error("undo");
    });
    await expect(failing).rejects.toThrow("undo");
    await unrelated;
    expect(await keyNames(catalog)).toEqual(["kept"]);
  });

  it("finds a key by its hash until it is revoked, and remembers that it had one", async () => {
    const { keys } = await open(await emptyDatabase());
    expect(await keys.any()).toBe(false);
    const made = await keys.create({ name: "shop", role: "generate", templates: ["invoice"], hash: "h" });
    expect(await keys.findByHash("h")).toMatchObject({ id: made.id, role: "generate", templates: ["invoice"] });
    expect([await keys.revoke(made.id), await keys.revoke(made.id), await keys.revoke("\0")]).toEqual([
      true,
      false,
      false,
    ]);
    expect([await keys.findByHash("h"), await keys.any()]).toEqual([undefined, true]);
  });

  it("gives documents back byte for byte, whatever their size", async () => {
    const { documents } = await open(await emptyDatabase());
    for (const size of [1, 2 ** 20, 2 ** 20 + 1, 3 * 2 ** 20]) {
      const bytes = randomBytes(size);
      const document = documentOf(bytes);
      await documents.add(document, bytes);
      expect(await documents.find(document.id)).toEqual(document);
      expect((await buffer(documents.read(document))).equals(bytes)).toBe(true);
    }
  });

  it("commits documents that arrive together in groups, each visible to others once acknowledged", async () => {
    const options = await emptyDatabase();
    const [writer, reader] = [await open(options), await open(options)];
    const commits = vi.spyOn(writer.database, "run");
    const texts = Array.from({ length: 250 }, (_, index) => `document ${index}`);
    const read = texts.map(async (text) => {
      const document = documentOf(text);
      await writer.documents.add(document, Buffer.from(text));
      return String(await buffer(reader.documents.read(document)));
    });
    expect(await Promise.all(read)).toEqual(texts);
    expect(commits).toHaveBeenCalledTimes(3);
  });

  it("stores a document's details exactly as Prisma's own queries expect them", async () => {
    const { documents, database } = await open(await emptyDatabase());
    const document = { ...documentOf("x"), fileName: `O'Neil's "offer"?, $1); --.docx`, ownerId: "007" };
    await documents.add(document, Buffer.from("x"));
    const row = {
      ...document,
      warnings: JSON.stringify(document.warnings),
      pdfEngine: null,
      reference: null,
      requestId: null,
    };
    const query = { where: row, omit: { content: true } };
    expect(await database.run((client) => client.document.findMany(query))).toEqual([row]);
  });

  it("hides expired documents and sweeps only them", async () => {
    const { documents, database } = await open(await emptyDatabase());
    const bytes = randomBytes(2 ** 20 + 1);
    const [expired, live] = [documentOf(bytes, -1), documentOf(bytes)];
    await Promise.all([documents.add(expired, bytes), documents.add(live, bytes)]);
    expect([await documents.find(expired.id), await documents.find("\0")]).toEqual([undefined, undefined]);
    await documents.sweep();
    const left = await database.run(async (client) => [
      await client.document.findMany({ select: { id: true } }),
      await client.documentChunk.findMany({ select: { documentId: true } }),
    ]);
    expect(left).toEqual([[{ id: live.id }], [{ documentId: live.id }]]);
  });
});

describe("SQLite", () => {
  const emptyDatabase = useSqlite();

  it("syncs every commit to its write-ahead log and enforces foreign keys", async () => {
    const { database } = await open(await emptyDatabase());
    const query = "SELECT * FROM pragma_journal_mode, pragma_synchronous, pragma_foreign_keys";
    expect(await database.run((client) => client.$queryRawUnsafe(query))).toEqual([
      { journal_mode: "wal", synchronous: 2n, foreign_keys: 1n },
    ]);
  });

  it.each([
    ["a statement", (catalog) => catalog.keys.create(key("late"))],
    [
      "a transaction that reads first",
      (catalog) =>
        catalog.database.transaction(async (client) => {
          await client.apiKey.count();
          await client.apiKey.create({ data: { ...key("late"), id: createId(), createdAt: new Date() } });
        }),
    ],
  ])("lets %s wait for another writer without blocking the event loop", async (_, write) => {
    const options = await emptyDatabase();
    const catalog = await open(options);
    const other = new DatabaseSync(join(options.dataDir, "catalog.db"));
    other.exec("BEGIN IMMEDIATE");
    const writing = write(catalog);
    await setTimeout(100);
    other.exec(`UPDATE "CatalogState" SET initialized = true; COMMIT`);
    other.close();
    await writing;
    expect(await keyNames(catalog)).toEqual(["late"]);
  });

  it("names a file that is no database", async () => {
    const options = await emptyDatabase();
    const file = join(options.dataDir, "catalog.db");
    writeFileSync(file, "some other file ".repeat(100));
    await expect(openCatalog(options)).rejects.toThrow(
      `Cannot open the catalog ${file} in DATA_DIR: file is not a database.`,
    );
  });
});

withPostgres("PostgreSQL", () => {
  const emptyDatabase = usePostgres();

  it("keeps its tables in the schema that the URL names", async () => {
    const { databaseUrl } = await emptyDatabase();
    await (await open({ databaseUrl: `${databaseUrl}?schema=Docs` })).keys.create(key("one"));
    expect(await emptyDatabase.cluster.query('SELECT name FROM "Docs"."ApiKey"', databaseUrl)).toEqual([
      { name: "one" },
    ]);
  });

  it("answers UNAVAILABLE while it is down, and recovers unaided", async () => {
    const options = await emptyDatabase();
    const catalog = await open(options);
    const outage = { code: "UNAVAILABLE", message: "The database is not available. Try again shortly." };
    const interrupted = catalog.database.transaction(async (client) => {
      await emptyDatabase.cluster.stop();
      await client.apiKey.count();
    });
    await expect(interrupted).rejects.toMatchObject(outage);
    await expect(catalog.ping()).rejects.toMatchObject(outage);
    await expect(catalog.templates.head("any")).rejects.toMatchObject(outage);
    await expect(catalog.documents.add(documentOf("x"), Buffer.from("x"))).rejects.toMatchObject(outage);
    await expect(catalog.database.transaction((client) => client.apiKey.count())).rejects.toMatchObject(outage);
    await expect(openCatalog(options)).rejects.toThrow(
      /^Cannot open the catalog at DATABASE_URL: connect ECONNREFUSED/,
    );

    await emptyDatabase.cluster.start();
    await catalog.keys.create(key("after"));
    expect(await keyNames(catalog)).toEqual(["after"]);
  });

  it("answers UNAVAILABLE when a query's connection is ended", async () => {
    const catalog = await open(await emptyDatabase());
    const query = "SELECT pg_terminate_backend(pg_backend_pid())";
    await expect(catalog.database.run((client) => client.$queryRawUnsafe(query))).rejects.toMatchObject({
      code: "UNAVAILABLE",
    });
    await expect(catalog.ping()).resolves.toBeUndefined();
  });

  it("never lends out a connection that was left in a transaction", async () => {
    const options = await emptyDatabase();
    const catalog = await open(options);
    await catalog.database.run((client) => client.$executeRawUnsafe("BEGIN"));
    await catalog.keys.create(key("committed"));
    expect(await keyNames(await open(options))).toEqual(["committed"]);
  });
});
