import type { DocumentStore, StoredDocument } from "../catalog/document-store.js";
import { createId, fileSha256, timeOfId } from "../catalog/ids.js";
import { once } from "../collections/once.js";

export type DocumentDetails = Omit<StoredDocument, "id" | "sha256"> & { createdAt: Date };

/** A document that is in memory, in the catalog or both. Each part of it is worked out only when asked for. */
export interface DocumentHandle {
  readonly details: DocumentDetails;
  bytes(): Buffer | Promise<Buffer>;
  sha256(): string | Promise<string>;
  /** Stores it durably, once. */
  store(): Promise<StoredDocument>;
}

export function newDocument(bytes: Buffer, details: DocumentDetails, documents: DocumentStore): DocumentHandle {
  const hash = once(() => fileSha256(bytes));
  async function store(): Promise<StoredDocument> {
    const { createdAt, ...kept } = details;
    const stored = { id: createId(createdAt), sha256: await hash(), ...kept };
    await documents.add(stored, bytes);
    return stored;
  }
  return { details, bytes: () => bytes, sha256: hash, store: once(store) };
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
  return {
    details: { ...stored, createdAt: timeOfId(stored.id) },
    bytes: once(read),
    sha256: () => stored.sha256,
    store: async () => stored,
  };
}
