import type { BatchStore } from "../catalog/batches/batch-store.js";
import type { Catalog } from "../catalog/catalog.js";
import type { Erasure } from "../catalog/reference.js";

/**
 * Deletes all that is stored under a reference, and returns how many documents and batches there were. If it is cut
 * short, calling it again deletes the rest.
 */
export async function erase(catalog: Catalog, batches: BatchStore, erasure: Erasure): Promise<number> {
  // Links go first, so that no submission adds a document meanwhile.
  await catalog.formLinks.erase(erasure);
  // Batches go before events, because one that ends adds an event.
  const batchCount = await batches.erase(erasure);
  const documentCount = await catalog.documents.erase(erasure);
  await catalog.requests.erase(erasure);
  await catalog.outbox.erase(erasure);
  return batchCount + documentCount;
}
