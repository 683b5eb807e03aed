import { setTimeout } from "node:timers/promises";
import { DatabaseSync, type DatabaseSyncInstance, type StatementSyncInstance } from "@photostructure/sqlite";
import {
  DriverAdapterError,
  type SqlDriverAdapter,
  type SqlQuery,
  type SqlResultSet,
  type Transaction,
} from "@prisma/driver-adapter-utils";
import { DiskRoom } from "./disk-room.js";
import { columnType, toParameter, toResult } from "./sqlite-values.js";

const LOCK_WAIT_MS = 5000;
const LOCK_RETRY_MS = 5;

// The driver gives a failed `all` no code, but SQLite's words for these are fixed.
const CODES = new Map([
  ["database is locked", "SQLITE_BUSY"],
  ["database or disk is full", "SQLITE_FULL"],
  ["disk I/O error", "SQLITE_IOERR"],
  ["attempt to write a readonly database", "SQLITE_READONLY"],
  ["unable to open database file", "SQLITE_CANTOPEN"],
]);

function forPrisma({ message }: Error): Error {
  const original = { originalCode: CODES.get(message) ?? "SQLITE_ERROR", originalMessage: message };
  const error = message.startsWith("UNIQUE constraint failed")
    ? new DriverAdapterError({ kind: "UniqueConstraintViolation", ...original })
    : new DriverAdapterError({ kind: "sqlite", extendedCode: 1, message, ...original });
  error.message = message;
  return error;
}

/** Waits for another process's lock. SQLite's own waiting would block the event loop. */
export async function whenUnlocked<Result>(attempt: () => Result): Promise<Result> {
  const deadline = performance.now() + LOCK_WAIT_MS;
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      const isLocked = CODES.get((error as Error).message) === "SQLITE_BUSY";
      if (!isLocked || performance.now() > deadline) throw forPrisma(error as Error);
      await setTimeout(LOCK_RETRY_MS);
    }
  }
}

/**
 * One connection, as Prisma drives it. Prisma's own adapter needs a SQLite that is downloaded or compiled; this one
 * comes built inside its npm package. The caller must run one transaction at a time.
 */
export class SqliteAdapter implements SqlDriverAdapter {
  readonly provider = "sqlite";
  readonly adapterName = "docgate-sqlite";
  readonly room: DiskRoom;
  readonly #connection: DatabaseSyncInstance;

  constructor(file: string) {
    this.#connection = new DatabaseSync(file);
    this.room = new DiskRoom(this.#connection, file);
  }

  queryRaw(query: SqlQuery): Promise<SqlResultSet> {
    return this.#withStatement(query, (statement, parameters) => {
      statement.setReturnArrays(true);
      statement.setReadBigInts(true);
      const rows: unknown[][] = statement.all(...parameters);
      const columns = statement.columns();
      return {
        columnNames: columns.map(({ name }) => name),
        columnTypes: columns.map(({ type }, index) =>
          columnType(type, rows.find((row) => row[index] !== null)?.[index]),
        ),
        rows: rows.map((row) => row.map(toResult)),
      };
    });
  }

  executeRaw(query: SqlQuery): Promise<number> {
    return this.#withStatement(query, (statement, parameters) => Number(statement.run(...parameters).changes));
  }

  executeScript(script: string): Promise<void> {
    return whenUnlocked(() => this.#connection.exec(script));
  }

  /** The rows of a query without parameters, as objects. */
  select(sql: string): Promise<unknown[]> {
    return whenUnlocked(() => this.#connection.prepare(sql).all());
  }

  async startTransaction(): Promise<Transaction> {
    // A transaction that has read cannot wait to write, so each takes the write lock first.
    await whenUnlocked(() => {
      this.room.allot(false);
      this.#connection.exec("BEGIN IMMEDIATE");
    });
    return {
      provider: this.provider,
      adapterName: this.adapterName,
      queryRaw: (query) => this.queryRaw(query),
      executeRaw: (query) => this.executeRaw(query),
      // Prisma then leaves COMMIT and ROLLBACK to the two methods.
      options: { usePhantomQuery: true },
      commit: () => this.executeScript("COMMIT").finally(() => this.#rollBack()),
      rollback: async () => this.#rollBack(),
    };
  }

  async dispose(): Promise<void> {
    if (this.#connection.isOpen) this.#connection.close();
  }

  /** After some failures, such as a full disk, SQLite has rolled back already. */
  #rollBack(): void {
    if (this.#connection.isTransaction) this.#connection.exec("ROLLBACK");
  }

  #withStatement<Result>(
    { sql, args, argTypes }: SqlQuery,
    use: (statement: StatementSyncInstance, parameters: unknown[]) => Result,
  ): Promise<Result> {
    const parameters = args.map((value, index) => toParameter(value, argTypes[index]));
    const storesFile = parameters.some((value) => value instanceof Uint8Array);
    return whenUnlocked(() => {
      if (!sql.startsWith("SELECT")) this.room.allot(storesFile);
      const result = use(this.#connection.prepare(sql), parameters);
      if (storesFile) this.room.noteStored();
      return result;
    });
  }
}
