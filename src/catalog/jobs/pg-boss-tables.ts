import pg from "pg";
import PgBoss from "pg-boss";
import { QUEUES } from "./job-queue.js";

export type RunSql = (text: string, values?: unknown[]) => Promise<{ rows: unknown[] }>;

/** Stands for the catalog's schema in pg-boss's SQL, until `inSchema` replaces it. */
export const BOSS = "docgate_pgboss";
/** How long a process may be silent before its jobs go to another. */
export const SILENCE_SECONDS = 6;

// A handler decides when to give up, so to pg-boss a job may run and wait for as good as ever.
const QUEUE_OPTIONS = { expireInSeconds: SILENCE_SECONDS, retryLimit: 2 ** 31 - 1, retentionMinutes: 10_000_000 };
const OWN_SCHEMA_AND_TRANSACTION = /^\s*(BEGIN;|COMMIT;|CREATE SCHEMA .*)$/gm;

/**
 * pg-boss wants a schema of its own, which a role without CREATE on the database cannot make and two catalogs would
 * share. So its tables stand in the catalog's schema, with a prefix that keeps them apart from another application's.
 */
export function inSchema(schema: string, run: RunSql): PgBoss.Db {
  const prefix = `${pg.escapeIdentifier(schema)}.pgboss_`;
  return { executeSql: (text, values) => run(text.split(`${BOSS}.`).join(prefix), values) };
}

/** Creates what is missing. Call it in the transaction that migrates the catalog. */
export async function createJobTables(db: PgBoss.Db): Promise<void> {
  const boss = new PgBoss({ db, schema: BOSS });
  if (!(await boss.isInstalled()))
    await db.executeSql(PgBoss.getConstructionPlans(BOSS).replace(OWN_SCHEMA_AND_TRANSACTION, ""), []);
  for (const name of QUEUES) await boss.createQueue(name, { name, ...QUEUE_OPTIONS });
}
