import { Bucket, bucketFailure, type BucketOptions } from "./bucket/bucket.js";
import { ObjectStore } from "./bucket/object-store.js";
import { readOrCreateState, THE_STATE } from "./catalog-state.js";
import type { Database } from "./database/database.js";
import { DiskFull, unavailable } from "./database/outage.js";
import type { TlsDefaults } from "./database/postgresql-url.js";
import { DocumentStore } from "./document-store.js";
import { FormLinkStore } from "./form-link-store.js";
import { checkFormatVersion } from "./format-version.js";
import { KeyStore } from "./key-store.js";
import { Outbox } from "./outbox.js";
import { RequestStore } from "./request-store.js";
import { DataSetStore } from "./templates/data-set-store.js";
import { TemplateStore } from "./templates/template-store.js";

export interface CatalogOptions {
  /** Holds the embedded database. */
  dataDir: string;
  /** A PostgreSQL connection string, to use instead of the embedded database. */
  databaseUrl?: string;
  databaseTls?: TlsDefaults;
  /** The size of PostgreSQL's connection pool. */
  connections?: number;
  /** Takes new documents and zips, in place of the database. */
  bucket?: BucketOptions;
  /** Whether events are kept for a webhook. */
  keepsEvents?: boolean;
  /** Hears of failures that no request is waiting for. */
  onError?: (error: Error) => void;
}

export interface Catalog {
  readonly database: Database;
  readonly templates: TemplateStore;
  readonly dataSets: DataSetStore;
  readonly documents: DocumentStore;
  readonly formLinks: FormLinkStore;
  readonly keys: KeyStore;
  readonly objects: ObjectStore;
  readonly requests: RequestStore;
  readonly outbox: Outbox;
  /** Signs download links. The same for every server of a catalog. */
  readonly signingSecret: string;
  /** True when `markInitialized` had never been called by the time the catalog was opened. */
  readonly isNew: boolean;
  markInitialized(): Promise<void>;
  /** Fails with UNAVAILABLE unless the database and the bucket answer promptly, and the database has room. */
  ping(): Promise<void>;
  close(): Promise<void>;
}

const PING_TIMEOUT_MS = 3000;

// Each client holds megabytes of query compiler, so only the one in use is loaded.
async function openDatabase({ dataDir, databaseUrl, ...options }: CatalogOptions): Promise<Database> {
  if (databaseUrl) return (await import("./database/open-postgresql.js")).openPostgresql(databaseUrl, options);
  return (await import("./database/open-sqlite.js")).openSqlite(dataDir);
}

function promptly(work: Promise<void>, failure: () => Error): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(failure()), PING_TIMEOUT_MS);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

async function pingDatabase(database: Database): Promise<void> {
  await database.run((client) => client.catalogState.findUniqueOrThrow(THE_STATE));
  if (await database.isFull?.()) throw new DiskFull();
}

async function ping(database: Database, bucket?: Bucket): Promise<void> {
  await Promise.all([
    promptly(pingDatabase(database), unavailable),
    bucket && promptly(bucket.ping(), () => bucketFailure("did not answer in time")),
  ]);
}

/** Opens the catalog, creating and migrating it as needed. */
export async function openCatalog(options: CatalogOptions): Promise<Catalog> {
  const database = await openDatabase(options);
  try {
    const state = await database.run(readOrCreateState);
    checkFormatVersion("catalog", state.formatVersion);
    const bucket = options.bucket && new Bucket(options.bucket);
    await bucket?.check();
    const objects = new ObjectStore(database, bucket);
    const outbox = new Outbox(database, options.keepsEvents ?? false);
    const documents = new DocumentStore(database, objects);
    return {
      database,
      objects,
      outbox,
      requests: new RequestStore(database, documents),
      templates: new TemplateStore(database, outbox),
      dataSets: new DataSetStore(database),
      documents,
      formLinks: new FormLinkStore(database, outbox),
      keys: new KeyStore(database),
      signingSecret: state.signingSecret,
      isNew: !state.initialized,
      async markInitialized() {
        await database.run((client) => client.catalogState.update({ ...THE_STATE, data: { initialized: true } }));
      },
      ping: () => ping(database, bucket),
      close: () => database.close(),
    };
  } catch (error) {
    await database.close();
    throw error;
  }
}
