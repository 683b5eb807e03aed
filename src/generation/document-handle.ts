import type { Alongside, DocumentStore, StoredDocument } from "../catalog/document-store.js";
import { createId, fileSha256, timeOfId } from "../catalog/ids.js";
import { once } from "../collections/once.js";
import type { KeptRequest } from "./keeping.js";

export type DocumentDetails = Omit<StoredDocument, "id" | "sha256"> & { createdAt: Date };

/** A document that is in memory, in the catalog or both. Each part of it is worked out only when asked for. */
export interface DocumentHandle {
  readonly details: DocumentDetails;
  bytes(): Buffer | Promise<Buffer>;
  sha256(): string | Promise<string>;
  /** Its kept data and options, if any. `onSize` hears how many bytes they take before they are read. */
  request(onSize?: (bytes: number) => void): Promise<KeptRequest | undefined>;
  /** Stores it durably, once. */
  store(alongside?: Alongside): Promise<StoredDocument>;
}

export function newDocument(
  bytes: Buffer,
  details: DocumentDetails,
  documents: DocumentStore,
  request?: KeptRequest,
): DocumentHandle {
  const hash = once(() => fileSha256(bytes));
  async function storeNow(alongside?: Alongside): Promise<StoredDocument> {
    const { createdAt, ...kept } = details;
    const { ownerId, reference, expiresAt } = details;
    const requestId = request && createId();
    const stored = { id: createId(createdAt), sha256: await hash(), ...kept, requestId };
    if (requestId) await documents.addJson({ id: requestId, ownerId, reference, expiresAt }, request);
    try {
      await documents.add(stored, bytes, { alongside });
    } catch (error) {
      // If this fails too, the data still expires, and erasing its reference still finds it.
      if (requestId) await documents.delete({ id: requestId }).catch(() => {});
      throw error;
    }
    return stored;
  }
  let storing: Promise<StoredDocument> | undefined;
  function store(alongside?: Alongside): Promise<StoredDocument> {
    storing ??= storeNow(alongside);
    return storing;
  }
  return { details, bytes: () => bytes, sha256: hash, request: async () => request, store };
}

export function storedDocument(stored: StoredDocument, documents: DocumentStore): DocumentHandle {
  async function read(): Promise<Buffer> {
    const bytes = Buffer.alloc(stored.size);
    let start = 0;
    for await (const chunk of documents.read(stored)) {
      bytes.set(chunk, start);
      start += chunk.length;
    }
    return bytes;
  }
  async function request(onSize?: (bytes: number) => void): Promise<KeptRequest | undefined> {
    const kept = stored.requestId && (await documents.find(stored.requestId));
    if (!kept) return undefined;
    onSize?.(kept.size);
    return JSON.parse((await storedDocument(kept, documents).bytes()).toString());
  }
  return {
    request,
    details: { ...stored, createdAt: timeOfId(stored.id) },
    bytes: once(read),
    sha256: () => stored.sha256,
    store: async () => stored,
  };
}
