import { openCatalog, type Catalog } from "../../catalog/catalog.js";
import { Batches } from "../../generation/batch/batches.js";
import { createGeneration } from "../../generation/generation.js";
import { PdfConverter } from "../../generation/pdf/pdf-converter.js";
import { createApi } from "../../graphql/create-api.js";
import type { Identities } from "../../http/access/credentials.js";
import type { Logger } from "../../http/logger.js";
import { Metrics } from "../../http/metrics.js";
import { checkQueryLimits } from "../../http/request/query-limits.js";
import type { Services } from "../../http/services.js";
import type { Settings } from "../../settings/settings.js";

type Part = { close(): Promise<void> };
type CredentialsOf = (catalog: Catalog) => Promise<Identities>;

/** Wires the parts together. Closing, or a failed start, stops them in the reverse order. */
export async function startParts(
  settings: Settings,
  log: Logger,
  credentialsOf: CredentialsOf,
): Promise<Part & { services: Services }> {
  const parts: Part[] = [];
  const close = async (): Promise<void> => {
    while (parts.length > 0) await parts.pop()!.close();
  };
  try {
    const { webhook, documentTtlMs, queryLimits } = settings;
    const logFailure = (part: string) => (err: unknown) => log.error({ err }, `${part} failed`);
    const metrics = new Metrics();

    const catalog = await openCatalog({
      ...settings,
      connections: settings.databaseConnections,
      keepsEvents: webhook !== undefined,
      onError: logFailure("the database"),
    });
    parts.push(catalog);

    const credentials = await credentialsOf(catalog);

    const pdf = new PdfConverter({ ...settings.pdf, onError: logFailure("LibreOffice") });
    parts.push(pdf);

    const generation = createGeneration({
      ...settings,
      catalog,
      cacheBytes: settings.templateCacheBytes,
      pdf,
      onError: logFailure("a background task"),
      onDocument: ({ format, where, ms }) => metrics.documents.observe({ format, where }, ms / 1000),
    });
    parts.push(generation);
    metrics.watch("docgate_worker_threads", "Threads that compile and render.", () => generation.pool.threads);
    metrics.watch("docgate_worker_queue_length", "Tasks that wait for a thread.", () => generation.pool.queued);

    if (catalog.isNew) {
      if (settings.loadExamples) await (await import("./load-examples.js")).loadExamples(generation, log);
      await catalog.markInitialized();
    }

    const batches = await Batches.open({
      ...settings.batches,
      generation,
      pdf,
      ttlMs: documentTtlMs,
      recordLimits: settings.recordLimits,
      onError: logFailure("a batch"),
    });
    parts.push(batches);

    const api = await createApi({
      generation,
      batches,
      maxTokens: queryLimits.tokens,
      checkDocument: (document) => checkQueryLimits(document, queryLimits),
      onError: (err, context) => log.error({ requestId: context?.requestId, err }, "request failed"),
    });
    parts.push({ close: () => api.stop() });

    if (webhook) {
      const { WebhookSender } = await import("../../generation/webhook-sender.js");
      parts.push(new WebhookSender(catalog.outbox, webhook, logFailure("a webhook")));
    }
    return { services: { settings, credentials, generation, batches, api, log, metrics }, close };
  } catch (error) {
    await close();
    throw error;
  }
}
