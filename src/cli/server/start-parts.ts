import { openCatalog, type Catalog } from "../../catalog/catalog.js";
import { Batches } from "../../generation/batch/batches.js";
import { createGeneration, type Generation } from "../../generation/generation.js";
import { PdfConverter } from "../../generation/pdf/pdf-converter.js";
import { startJobs } from "../../generation/start-jobs.js";
import { createApi } from "../../graphql/create-api.js";
import type { Identities } from "../../http/access/credentials.js";
import type { Logger } from "../../http/logger.js";
import { Metrics } from "../../http/metrics.js";
import { checkQueryLimits } from "../../http/request/query-limits.js";
import type { Services } from "../../http/services.js";
import { SettingsError } from "../../settings/settings-error.js";
import type { Settings } from "../../settings/settings.js";
import { readSigningKey } from "../signing-key.js";

type Part = { close(): Promise<void> };
type CredentialsOf = (catalog: Catalog) => Promise<Identities>;

const VERSIONED_BUCKET =
  "The bucket at STORAGE_URL is versioned, so it keeps documents that have expired or were deleted. Add a lifecycle rule that expires noncurrent versions, or turn versioning off.";

interface Work {
  generation: Generation;
  batches: Batches;
  /** If it fails, all parts are closed. */
  takeJobs(): Promise<void>;
}

/** The parts of a process. Closing, or a failed start, stops them in the reverse order. */
class Parts {
  readonly #open: Part[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly log: Logger,
  ) {}

  readonly close = async (): Promise<void> => {
    while (this.#open.length > 0) await this.#open.pop()!.close();
  };

  keep<Kept extends Part>(part: Kept): Kept {
    this.#open.push(part);
    return part;
  }

  async orClose<Result>(start: () => Promise<Result>): Promise<Result> {
    try {
      return await start();
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  async openCatalog(): Promise<Catalog> {
    const { settings } = this;
    const catalog = await openCatalog({
      ...settings,
      connections: settings.databaseConnections,
      keepsEvents: settings.webhook !== undefined,
      onError: this.#logFailure("the database"),
    });
    if (catalog.objects.keepsVersions) this.log.warn(VERSIONED_BUCKET);
    return this.keep(catalog);
  }

  /** All that makes documents. */
  async openWork(catalog: Catalog, metrics?: Metrics): Promise<Work> {
    const { settings } = this;
    const { webhook, documentTtlMs: ttlMs } = settings;
    const pdf = this.keep(new PdfConverter({ ...settings.pdf, onError: this.#logFailure("LibreOffice") }));
    const generation = createGeneration({
      ...settings,
      signingKey: await readSigningKey(settings),
      catalog,
      cacheBytes: settings.templateCacheBytes,
      pdf,
      onError: this.#logFailure("a background task"),
      onDocument: ({ format, where, ms }) => metrics?.documents.observe({ format, where }, ms / 1000),
    });
    this.keep(generation);
    const batches = await Batches.open({
      ...settings.batches,
      generation,
      pdf,
      ttlMs,
      recordLimits: settings.recordLimits,
      onError: this.#logFailure("a batch"),
    });
    this.keep({ close: () => catalog.database.jobs.stop() });
    const onError = (error: Error, part: string): void => this.#logFailure(part)(error);
    const takeJobs = (): Promise<void> => this.orClose(() => startJobs({ catalog, batches, webhook, ttlMs, onError }));
    return { generation, batches, takeJobs };
  }

  #logFailure(part: string): (err: unknown) => void {
    return (err) => this.log.error({ err }, `${part} failed`);
  }
}

/** Wires the parts of a server together. */
export function startParts(
  settings: Settings,
  log: Logger,
  credentialsOf: CredentialsOf,
): Promise<Part & Pick<Work, "takeJobs"> & { services: Services }> {
  const parts = new Parts(settings, log);
  return parts.orClose(async () => {
    const { queryLimits } = settings;
    const metrics = new Metrics();
    const catalog = await parts.openCatalog();
    const credentials = await credentialsOf(catalog);
    const { generation, batches, takeJobs } = await parts.openWork(catalog, metrics);
    metrics.watch("docgate_worker_threads", "Threads that compile and render.", () => generation.pool.threads);
    metrics.watch("docgate_worker_queue_length", "Tasks that wait for a thread.", () => generation.pool.queued);

    if (catalog.isNew) {
      if (settings.loadExamples) await (await import("./load-examples.js")).loadExamples(generation, log);
      await catalog.markInitialized();
    }

    const api = await createApi({
      generation,
      batches,
      maxTokens: queryLimits.tokens,
      federationPrefix: settings.federationPrefix,
      checkDocument: (document) => checkQueryLimits(document, queryLimits),
      onError: (err, context) => log.error({ requestId: context?.requestId, err }, "request failed"),
    });
    parts.keep({ close: () => api.stop() });
    const services = { settings, credentials, generation, batches, api, log, metrics };
    return { services, takeJobs, close: parts.close };
  });
}

/** The same without the API: it only takes jobs. */
export async function startWorker(settings: Settings, log: Logger): Promise<Part> {
  if (!settings.databaseUrl)
    throw new SettingsError(["A worker needs DATABASE_URL. On SQLite, the one server runs all jobs itself."]);
  const parts = new Parts(settings, log);
  const { takeJobs } = await parts.orClose(async () => parts.openWork(await parts.openCatalog()));
  await takeJobs();
  return parts;
}
