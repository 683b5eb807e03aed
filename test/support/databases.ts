import { afterAll, beforeAll, describe } from "vitest";
import { folderWith } from "./cli.js";
import { startPostgres, withPostgres } from "./postgres.js";

/** Gives a function that makes the `openCatalog` options of an empty SQLite database. */
export const useSqlite = () => async () => ({ dataDir: folderWith() });

/** The same for PostgreSQL, called in a `describe`. The function's `cluster` is the server. */
export function usePostgres() {
  const emptyDatabase = async () => ({ dataDir: "unused", databaseUrl: await emptyDatabase.cluster.createDatabase() });
  emptyDatabase.cluster = undefined;
  beforeAll(async () => {
    emptyDatabase.cluster = await startPostgres();
  });
  afterAll(() => emptyDatabase.cluster?.remove());
  return emptyDatabase;
}

/** Runs the same tests on SQLite and on PostgreSQL. `body` gets the function that makes an empty database. */
export function onEachDatabase(title, body) {
  describe(`${title} on SQLite`, () => body(useSqlite()));
  withPostgres(`${title} on PostgreSQL`, () => body(usePostgres()));
}
