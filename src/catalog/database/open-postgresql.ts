import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { DocgateError } from "../../errors/docgate-error.js";
import { PrismaClient } from "../generated/postgresql/client.js";
import { PgBossQueue } from "../jobs/pg-boss-queue.js";
import { createJobTables, inSchema } from "../jobs/pg-boss-tables.js";
import { type Client, type Database, TRANSACTION_OPTIONS } from "./database.js";
import { migrate } from "./migrate.js";
import { errorCodes, rethrowOutage } from "./outage.js";
import { connectionStrings, schemaOf } from "./postgresql-url.js";

const CONNECT_TIMEOUT_MS = 5000;
const QUERY_TIMEOUT_MS = 20_000;
// The lock that Prisma Migrate takes.
const MIGRATION_LOCK = 72707369;
// Whatever the database's defaults: the driver reads only ISO dates, and writers wait for a lock and then read afresh.
const SESSION = "SET DateStyle = ISO; SET default_transaction_isolation = 'read committed'";

/** Only for a new catalog. One that is already in such a place stays usable. */
async function refuseUnfitPlace(connection: pg.Client): Promise<void> {
  const { rows } = await connection.query(`
    SELECT current_setting('server_encoding') AS encoding,
      to_regclass('"CatalogState"') AS catalog, to_regclass('_prisma_migrations') AS migrations`);
  const [{ encoding, catalog, migrations }] = rows;
  if (catalog !== null) return;
  if (encoding !== "UTF8" && encoding !== "SQL_ASCII") {
    throw new Error(
      `the database's encoding is ${encoding}, which lacks most scripts. Create one with ENCODING 'UTF8'`,
    );
  }
  // That application's `prisma migrate` would take docgate's tables for drift, and offer to drop them.
  if (migrations !== null && (await connection.query("SELECT FROM _prisma_migrations LIMIT 1")).rowCount) {
    throw new Error(
      "its schema has the migrations of another Prisma application. Add ?schema=docgate to use a schema apart",
    );
  }
}

async function prepare(connectionString: string, schema: string): Promise<void> {
  const connection = new pg.Client({ connectionString, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  // A lost connection also fails the query in flight, which reports it.
  connection.on("error", () => {});
  try {
    await connection.connect();
    await connection.query(SESSION);
    await connection.query(`BEGIN; SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
    // IF NOT EXISTS would demand the right to create a schema even when it is there.
    const { rowCount } = await connection.query("SELECT FROM pg_namespace WHERE nspname = $1", [schema]);
    if (rowCount === 0) await connection.query(`CREATE SCHEMA ${pg.escapeIdentifier(schema)}`);
    await connection.query(`SET LOCAL search_path TO ${pg.escapeIdentifier(schema)}`);
    await refuseUnfitPlace(connection);
    await migrate("postgresql", {
      execute: (script) => connection.query(script),
      select: async (query) => (await connection.query(query)).rows,
    });
    await createJobTables(inSchema(schema, (text, values) => connection.query(text, values)));
    await connection.query("COMMIT");
  } finally {
    await connection.end();
  }
}

/** Gives the connection string that worked. */
async function connectAndPrepare(url: string, schema: string): Promise<string> {
  const { preferred, plain } = connectionStrings(url);
  try {
    await prepare(preferred, schema);
    return preferred;
  } catch (error) {
    if (!plain || !String(error).includes("does not support SSL")) throw error;
    await prepare(plain, schema);
    return plain;
  }
}

interface PoolOptions {
  connections?: number;
  /** Hears of idle connections that were lost, and of failures of the job queue. */
  onError?: (error: Error) => void;
}

export async function openPostgresql(url: string, { connections, onError }: PoolOptions): Promise<Database> {
  const schema = schemaOf(url);
  const connectionString = await connectAndPrepare(url, schema).catch((error: Error) => {
    if (error instanceof DocgateError) throw error;
    const cause = error.message || errorCodes(error).join(", ");
    throw new DocgateError("UNAVAILABLE", `Cannot open the catalog at DATABASE_URL: ${cause}.`);
  });

  const pool = new pg.Pool({
    connectionString,
    onConnect: (connection) => connection.query(SESSION),
    max: connections,
    application_name: "docgate",
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS,
    keepAlive: true,
  });
  // After a ROLLBACK that timed out, the next user of the connection would write into the open transaction.
  pool.on("release", (_error, connection) => {
    if (connection.getTransactionStatus() !== "I") void connection.end();
  });
  const adapter = new PrismaPg(pool, { schema, disposeExternalPool: true, onPoolError: onError });
  const client = new PrismaClient({ adapter });

  return {
    kind: "postgresql",
    jobs: new PgBossQueue(schema, (text, values) => pool.query(text, values), onError),
    run: (work) => Promise.resolve(work(client as unknown as Client)).catch(rethrowOutage),
    transaction: (work, timeout = TRANSACTION_OPTIONS.timeout) =>
      client
        .$transaction(async (inner) => work(inner as unknown as Client), { ...TRANSACTION_OPTIONS, timeout })
        .catch(rethrowOutage),
    close: () => client.$disconnect(),
  };
}
