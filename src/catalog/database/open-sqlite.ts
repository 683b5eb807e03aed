import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import pLimit from "p-limit";
import { DocgateError } from "../../errors/docgate-error.js";
import { PrismaClient } from "../generated/sqlite/client.js";
import { MemoryQueue } from "../jobs/memory-queue.js";
import { type Database, TRANSACTION_OPTIONS } from "./database.js";
import { migrate } from "./migrate.js";
import { DiskFull, rethrowOutage } from "./outage.js";
import { SqliteAdapter, whenUnlocked } from "./sqlite-adapter.js";

async function connect(dataDir: string, file: string): Promise<SqliteAdapter> {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const adapter = new SqliteAdapter(file);
  try {
    // It takes effect only while the file is empty.
    await adapter.executeScript("PRAGMA auto_vacuum = INCREMENTAL");
    await adapter.executeScript("PRAGMA journal_mode = WAL");
    await adapter.executeScript("PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 8388608");
    // A migration that rebuilds a table must not cascade, and this cannot be set inside its transaction.
    await adapter.executeScript("PRAGMA foreign_keys = OFF; BEGIN IMMEDIATE");
    await migrate("sqlite", {
      execute: (script) => adapter.executeScript(script),
      select: (query) => adapter.select(query),
    });
    await adapter.executeScript("COMMIT; PRAGMA foreign_keys = ON");
    // It is tried again at the next start.
    await whenUnlocked(() => adapter.room.makeShrinkable()).catch(() => {});
    return adapter;
  } catch (error) {
    await adapter.dispose();
    throw error;
  }
}

export async function openSqlite(dataDir: string): Promise<Database> {
  const file = join(dataDir, "catalog.db");
  const adapter = await connect(dataDir, file).catch((error: Error) => {
    if (error instanceof DocgateError) throw error;
    throw new DocgateError("UNAVAILABLE", `Cannot open the catalog ${file} in DATA_DIR: ${error.message}.`);
  });
  const { provider, adapterName } = adapter;
  const client = new PrismaClient({ adapter: { provider, adapterName, connect: async () => adapter } });

  // There is one connection, so a write made while a transaction is open would be rolled back with it.
  const oneAtATime = pLimit(1);
  function queued<Result>(work: () => PromiseLike<Result>): Promise<Result> {
    // SQLite is synchronous: without the pause, a loop of queries would starve every other request.
    return oneAtATime(() => setImmediate().then(work).catch(rethrowOutage).catch(noteIfFull));
  }

  function noteIfFull(error: unknown): never {
    if (error instanceof DiskFull) adapter.room.noteRefusal();
    throw error;
  }

  return {
    kind: "sqlite",
    jobs: new MemoryQueue(),
    run: (work) => queued(() => work(client)),
    transaction: (work, timeout = TRANSACTION_OPTIONS.timeout) =>
      queued(() => client.$transaction(async (inner) => work(inner), { ...TRANSACTION_OPTIONS, timeout })),
    isFull: () => queued(async () => adapter.room.isFull()),
    reclaim: () => queued(() => whenUnlocked(() => adapter.room.reclaim())),
    // Prisma disposes of the adapter only if it has used it.
    close: () => queued(() => client.$disconnect().then(() => adapter.dispose())),
  };
}
