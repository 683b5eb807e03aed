import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { DocgateError } from "../../errors/docgate-error.js";
import { PrismaClient } from "../generated/postgresql/client.js";
import { PgBossQueue } from "../jobs/pg-boss-queue.js";
import { createJobTables, inSchema } from "../jobs/pg-boss-tables.js";
import { type Client, type Database, TRANSACTION_OPTIONS } from "./database.js";
import { migrate } from "./migrate.js";
import { errorCodes, rethrowOutage } from "./outage.js";
import { connectionStrings, schemaOf, type TlsDefaults } from "./postgresql-url.js";

const CONNECT_TIMEOUT_MS = 5000;
const QUERY_TIMEOUT_MS = 20_000;
const FAILED_TLS = /does not support SSL|SSL routines/;
const REFUSED_LOGIN = "28";
const MISSING_RIGHT = "42501";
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

/** Whether the server may take the same role with TLS if this was without, or the other way round. */
function isRefusedTransport(error: Error): boolean {
  return FAILED_TLS.test(error.message) || errorCodes(error).some((code) => code.startsWith(REFUSED_LOGIN));
}

/** Connects by the first string that the server takes. An outage must not pass for a refusal of TLS. */
async function connect(candidates: readonly string[]): Promise<{ connection: pg.Client; connectionString: string }> {
  const causes = new Set<string>();
  for (const connectionString of candidates) {
    const connection = new pg.Client({ connectionString, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
    // A lost connection also fails the query in flight, which reports it.
    connection.on("error", () => {});
    try {
      await connection.connect();
      return { connection, connectionString };
    } catch (error) {
      await connection.end();
      causes.add(causeOf(error as Error));
      if (!isRefusedTransport(error as Error)) break;
    }
  }
  throw new Error([...causes].join("; then "));
}

function causeOf(error: Error): string {
  const codes = errorCodes(error);
  if (!codes.includes(MISSING_RIGHT)) return error.message || codes.join(", ");
  return `${error.message}. To create or upgrade its tables, run "docgate keys list" once as the role that owns them`;
}

/** Brings the tables up to date, and returns the connection string that worked. */
async function prepare(url: string, schema: string, tls?: TlsDefaults): Promise<string> {
  const { connection, connectionString } = await connect(connectionStrings(url, tls));
  try {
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
    return connectionString;
  } finally {
    await connection.end();
  }
}

interface PoolOptions {
  connections?: number;
  databaseTls?: TlsDefaults;
  /** Hears of idle connections that were lost, and of failures of the job queue. */
  onError?: (error: Error) => void;
}

export async function openPostgresql(url: string, options: PoolOptions): Promise<Database> {
  const { connections, databaseTls, onError } = options;
  const schema = schemaOf(url);
  const connectionString = await prepare(url, schema, databaseTls).catch((error: Error) => {
    if (error instanceof DocgateError) throw error;
    throw new DocgateError("UNAVAILABLE", `Cannot open the catalog at DATABASE_URL: ${causeOf(error)}.`);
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
