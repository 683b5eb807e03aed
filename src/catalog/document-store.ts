import type { Document as DocumentRow } from "./generated/sqlite/client.js";
import { DocgateError, type Problem } from "../errors/docgate-error.js";
import type { PdfEngine } from "../formats/contract/format.js";
import type { ObjectStore } from "./bucket/object-store.js";
import { CHUNK_BYTES, chunkAt, type Database } from "./database/database.js";
import { DocumentWriter } from "./document-writer.js";
import { historyFilter, type HistoryQuery, type Page } from "./history.js";
import { isId } from "./ids.js";
import type { Principal } from "./principal.js";

export interface StoredDocument extends Omit<DocumentRow, "content" | "templateName" | "warnings" | "pdfEngine"> {
  templateName?: string;
  pdfEngine?: PdfEngine;
  warnings: readonly Problem[];
}

/** The `versionId` of a file that no template made, and that no history lists. */
export const NO_VERSION = "";

const SWEPT_ROWS = 50;
const NOTHING = new Uint8Array();
const WITHOUT_CONTENT = { omit: { content: true } } as const;

const keyOf = (id: string): string => `documents/${id}`;

function toDocument(row: Omit<DocumentRow, "content">): StoredDocument {
  // Before the engine was noted, every PDF came from LibreOffice.
  const formerEngine = row.contentType === "application/pdf" ? "LIBREOFFICE" : undefined;
  const pdfEngine = (row.pdfEngine as PdfEngine | null) ?? formerEngine;
  return { ...row, pdfEngine, templateName: row.templateName ?? undefined, warnings: JSON.parse(row.warnings) };
}

export class DocumentStore {
  private readonly writer: DocumentWriter;

  constructor(
    private readonly database: Database,
    private readonly objects: ObjectStore,
  ) {
    this.writer = new DocumentWriter(database);
  }

  /** Resolves once the document is on disk. */
  async add(document: StoredDocument, bytes: Uint8Array, { inBucket = this.objects.isOn } = {}): Promise<void> {
    const { id, expiresAt, templateName = null, pdfEngine = null, warnings } = document;
    try {
      if (inBucket)
        await this.objects.put(keyOf(id), bytes, (hold) => this.database.run(hold({ holderId: id, expiresAt })));
      else await this.addChunks(document, bytes);
      const content = inBucket ? NOTHING : chunkAt(bytes, 0);
      await this.writer.write({ ...document, templateName, pdfEngine, warnings: JSON.stringify(warnings), content });
    } catch (error) {
      // They would hold on to a full disk until they expire, which they still do if this fails too.
      if (bytes.length > CHUNK_BYTES) await this.deleteChunks(id).catch(() => {});
      throw error;
    }
  }

  /** Undefined once it has expired. */
  async find(id: string): Promise<StoredDocument | undefined> {
    if (!isId(id)) return undefined;
    const row = await this.database.run((client) => client.document.findUnique({ where: { id }, ...WITHOUT_CONTENT }));
    return row && row.expiresAt > new Date() ? toDocument(row) : undefined;
  }

  /** Newest first. */
  async list(principal: Principal, { template, size, after }: HistoryQuery): Promise<Page<StoredDocument>> {
    const { owner, templateName } = historyFilter(principal, template);
    const where = { ownerId: owner, templateName, versionId: { not: NO_VERSION }, expiresAt: { gt: new Date() } };
    const page = { where: { ...where, id: { lt: after } }, orderBy: { id: "desc" }, take: size + 1 } as const;
    const rows = await this.database.run((client) => client.document.findMany({ ...page, ...WITHOUT_CONTENT }));
    return {
      items: rows.slice(0, size).map(toDocument),
      hasMore: rows.length > size,
      count: () => this.database.run((client) => client.document.count({ where })),
    };
  }

  /** From the byte `from` to the end. */
  async *read({ id, size }: StoredDocument, from = 0): AsyncGenerator<Uint8Array> {
    const first = await this.chunk(id, 0);
    if (first.length === 0 && size > 0) return yield* this.objects.read(keyOf(id), from);
    for (let start = from - (from % CHUNK_BYTES); start < size; start += CHUNK_BYTES) {
      const chunk = start === 0 ? first : await this.chunk(id, start);
      yield chunk.subarray(Math.max(0, from - start));
    }
  }

  /** False when it is gone already. */
  async delete(id: string): Promise<boolean> {
    const { count } = await this.database.run((client) => client.document.deleteMany({ where: { id } }));
    await this.deleteChunks(id);
    await this.objects.release(id);
    return count > 0;
  }

  /** Deletes a few of the documents that have expired. True when there may be more. */
  sweep(now = new Date()): Promise<boolean> {
    const expired = { where: { expiresAt: { lte: now } }, limit: SWEPT_ROWS };
    return this.database.run(async (client) => {
      const documents = await client.document.deleteMany(expired);
      const chunks = await client.documentChunk.deleteMany(expired);
      return documents.count + chunks.count >= SWEPT_ROWS;
    });
  }

  private async addChunks({ id, expiresAt }: StoredDocument, bytes: Uint8Array): Promise<void> {
    for (let start = CHUNK_BYTES; start < bytes.length; start += CHUNK_BYTES) {
      const data = { documentId: id, start, expiresAt, content: chunkAt(bytes, start) };
      await this.database.run((client) => client.documentChunk.create({ data, select: { start: true } }));
    }
  }

  private async deleteChunks(documentId: string): Promise<void> {
    const some = { where: { documentId }, limit: SWEPT_ROWS };
    while ((await this.database.run((client) => client.documentChunk.deleteMany(some))).count === SWEPT_ROWS);
  }

  private async chunk(id: string, start: number): Promise<Uint8Array> {
    const select = { content: true } as const;
    const chunk = await this.database.run<{ content: Uint8Array } | null>((client) =>
      start === 0
        ? client.document.findUnique({ where: { id }, select })
        : client.documentChunk.findUnique({ where: { documentId_start: { documentId: id, start } }, select }),
    );
    if (!chunk) throw new DocgateError("NOT_FOUND", "The document has expired.");
    return chunk.content;
  }
}
