import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { writtenByNewerRelease } from "../format-version.js";
import { sha256 } from "../ids.js";
import type { DatabaseKind } from "./database.js";

/** A connection in a transaction that keeps other processes from migrating. */
export interface MigrationConnection {
  execute(script: string): Promise<unknown> | unknown;
  select(query: string): Promise<unknown[]> | unknown[];
}

/** scripts/write-migration.js puts it in the name of every new migration. */
const OUR_MARK = "_docgate_";
const TIMESTAMP = { sqlite: "DATETIME", postgresql: "TIMESTAMPTZ" };
const FIND_HISTORY = {
  sqlite: "SELECT 1 FROM sqlite_master WHERE name = '_prisma_migrations'",
  postgresql: "SELECT 1 WHERE to_regclass('_prisma_migrations') IS NOT NULL",
};

/** IF NOT EXISTS would demand the right to create a table even when it is there. */
async function createHistory(kind: DatabaseKind, connection: MigrationConnection): Promise<void> {
  if ((await connection.select(FIND_HISTORY[kind])).length > 0) return;
  await connection.execute(`
    CREATE TABLE "_prisma_migrations" (
      "id" VARCHAR(36) PRIMARY KEY NOT NULL,
      "checksum" VARCHAR(64) NOT NULL,
      "finished_at" ${TIMESTAMP[kind]},
      "migration_name" VARCHAR(255) NOT NULL,
      "logs" TEXT,
      "rolled_back_at" ${TIMESTAMP[kind]},
      "started_at" ${TIMESTAMP[kind]} NOT NULL DEFAULT CURRENT_TIMESTAMP,
      "applied_steps_count" INTEGER NOT NULL DEFAULT 0
    )`);
}

/** Applies the migrations that are missing and records them as Prisma Migrate does, so that its tools agree. */
export async function migrate(kind: DatabaseKind, connection: MigrationConnection): Promise<void> {
  await createHistory(kind, connection);
  const rows = await connection.select(`SELECT migration_name FROM "_prisma_migrations" WHERE finished_at IS NOT NULL`);
  const applied = (rows as { migration_name: string }[]).map((row) => row.migration_name);

  const folder = new URL(`../../../prisma/migrations/${kind}/`, import.meta.url);
  const known = readdirSync(folder).filter((name) => /^\d+_\w+$/.test(name));
  // Another Prisma application that has moved into the catalog's schema lists its migrations in the same table.
  const mayBeShared = kind === "postgresql" && applied.some((name) => known.includes(name));
  const unknown = applied.find((name) => !known.includes(name) && (!mayBeShared || name.includes(OUR_MARK)));
  if (unknown) throw writtenByNewerRelease("catalog", `it has the migration ${unknown}`);

  for (const name of known.filter((name) => !applied.includes(name)).sort()) {
    const script = readFileSync(new URL(`${name}/migration.sql`, folder));
    await connection.execute(script.toString());
    await connection.execute(`
      INSERT INTO "_prisma_migrations" (id, checksum, finished_at, migration_name, applied_steps_count)
      VALUES ('${randomUUID()}', '${sha256(script)}', CURRENT_TIMESTAMP, '${name}', 1)`);
  }
}
