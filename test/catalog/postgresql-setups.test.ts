import { expect, it, onTestFinished } from "vitest";
import { openCatalog } from "../../src/catalog/catalog.js";
import { createId } from "../../src/catalog/ids.js";
import { docgate } from "../support/cli.js";
import { usePostgres } from "../support/databases.js";
import { hostServer } from "../support/host-server.js";
import { finishedBatch } from "../support/loopback-server.js";
import { withPostgres } from "../support/postgres.js";
import { docx } from "../support/word.js";

const FOREIGN_MIGRATION = `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('1', '', '20240101000000_users', now())`;

withPostgres("PostgreSQL as people set it up", () => {
  const emptyDatabase = usePostgres();
  const sql = (text, url) => emptyDatabase.cluster.query(text, url);
  const emptyUrl = async () => (await emptyDatabase()).databaseUrl;
  const nameIn = (url) => url.split("/").at(-1);
  async function open(databaseUrl) {
    const catalog = await openCatalog({ dataDir: "unused", databaseUrl });
    onTestFinished(() => catalog.close());
    return catalog;
  }
  async function serve(url) {
    const server = await hostServer({ DATABASE_URL: url });
    onTestFinished(server.stop);
    await server.upload("letter", docx("Dear ${name}"));
    return server;
  }

  it("runs batches for two roles that each own one schema and nothing else", async () => {
    const url = await emptyUrl();
    for (const role of ["north", "south"]) {
      await sql(`CREATE ROLE ${role} LOGIN; CREATE SCHEMA ${role} AUTHORIZATION ${role}`, url);
      const server = await serve(`${url.replace("docgate@", `${role}@`)}?schema=${role}`);
      expect(await finishedBatch(server, "letter", [{ name: "Ada" }])).toMatchObject({ state: "DONE" });
    }
  });

  it("works with German dates and repeatable read as the defaults", async () => {
    const url = await emptyUrl();
    await sql(`ALTER DATABASE ${nameIn(url)} SET DateStyle = German`);
    await sql(`ALTER DATABASE ${nameIn(url)} SET default_transaction_isolation = 'repeatable read'`);
    const server = await serve(url);
    expect((await fetch((await server.generate("letter", { name: "Ada" })).url)).status).toBe(200);
    const uploads = await Promise.all([..."abcdefgh"].map((name) => server.upload(name, docx(name))));
    expect(uploads).toHaveLength(8);
  });

  it("does not move in with another Prisma application, but stays when one moves in", async () => {
    const url = await emptyUrl();
    await open(`${url}?schema=docgate`);
    await sql(
      `SET search_path = public; CREATE TABLE _prisma_migrations (LIKE docgate._prisma_migrations INCLUDING ALL); ${FOREIGN_MIGRATION}`,
      url,
    );
    await expect(open(url)).rejects.toThrow("another Prisma application. Add ?schema=docgate");
    await sql(`SET search_path = docgate; ${FOREIGN_MIGRATION}`, url);
    await open(`${url}?schema=docgate`);
    await sql("UPDATE docgate._prisma_migrations SET migration_name = '2099_docgate_later' WHERE id = '1'", url);
    await expect(open(`${url}?schema=docgate`)).rejects.toThrow("newer release");
  });

  it("starts no catalog in LATIN1, and in one that is there fails only the document that does not fit", async () => {
    const [narrow, url] = [await emptyUrl(), await emptyUrl()];
    await sql(`DROP DATABASE ${nameIn(narrow)}`);
    await sql(`CREATE DATABASE ${nameIn(narrow)} ENCODING 'LATIN1' TEMPLATE template0`);
    await expect(open(narrow)).rejects.toThrow("the database's encoding is LATIN1");

    await open(url);
    // The catalog holds only ASCII so far, so it is what a release without the check would have made.
    await sql(`UPDATE pg_database SET encoding = pg_char_to_encoding('LATIN1') WHERE datname = '${nameIn(url)}'`);
    const { documents } = await open(url);
    const rest = {
      ownerId: "",
      versionId: "v",
      contentType: "",
      size: 1,
      sha256: "",
      warnings: [],
      expiresAt: new Date(),
    };
    const add = (fileName) =>
      documents.add({ id: createId(), fileName, ...rest }, Buffer.of(1)).catch((error) => error.problems[0].code);
    expect(await Promise.all(["Bär", "請求書", "b"].map(add))).toEqual([undefined, "DATABASE_ENCODING", undefined]);
  });

  it("runs as a role that may only read and write rows, once the owner has made the tables", async () => {
    const url = await emptyUrl();
    const limited = url.replace("docgate@", "writer@");
    await sql("CREATE ROLE writer LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC", url);
    await expect(open(limited)).rejects.toThrow(
      'permission denied for schema public. To create or upgrade its tables, run "docgate keys list" once as the role that owns them.',
    );
    expect(await docgate(["keys", "list"], { env: { DATABASE_URL: url } })).toMatchObject({ status: 0 });
    await sql("GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO writer", url);
    const server = await serve(limited);
    expect(await finishedBatch(server, "letter", [{ name: "Ada" }])).toMatchObject({ state: "DONE" });
  });
});
