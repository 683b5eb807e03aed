import type { Document as DocumentRow, Prisma } from "./generated/sqlite/client.js";
import { DocgateError, type Problem } from "../errors/docgate-error.js";
import type { PdfEngine } from "../formats/contract/format.js";
import type { ObjectStore } from "./bucket/object-store.js";
import { CHUNK_BYTES, chunkAt, type Client, type Database } from "./database/database.js";
import { DocumentWriter } from "./document-writer.js";
import { historyFilter, type HistoryQuery, type Page } from "./history.js";
import { isId } from "./ids.js";
import type { Principal } from "./principal.js";
import type { Erasure } from "./reference.js";

type Optional = "templateName" | "pdfEngine" | "reference" | "requestId";

export interface StoredDocument extends Omit<DocumentRow, "content" | "warnings" | Optional> {
  templateName?: string;
  reference?: string;
  /** Of its kept data and options. */
  requestId?: string;
  pdfEngine?: PdfEngine;
  warnings: readonly Problem[];
}

/** Runs in the transaction that stores the document, which is not stored if this fails. */
export type Alongside = (client: Client, documentId: string) => Promise<void>;

/** The `versionId` of a file that no template made, and that no history lists. */
const NO_VERSION = "";

const SWEPT_ROWS = 50;
const NOTHING = new Uint8Array();
const WITHOUT_CONTENT = { omit: { content: true } } as const;

const keyOf = (id: string): string => `documents/${id}`;
const isListed = (): Prisma.DocumentWhereInput => ({ versionId: { not: NO_VERSION }, expiresAt: { gt: new Date() } });

function toDocument(row: Omit<DocumentRow, "content">): StoredDocument {
  // Before the engine was noted, every PDF came from LibreOffice.
  const formerEngine = row.contentType === "application/pdf" ? "LIBREOFFICE" : undefined;
  const pdfEngine = (row.pdfEngine as PdfEngine | null) ?? formerEngine;
  return {
    ...row,
    pdfEngine,
    templateName: row.templateName ?? undefined,
    reference: row.reference ?? undefined,
    requestId: row.requestId ?? undefined,
    warnings: JSON.parse(row.warnings),
  };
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
  async add(
    document: StoredDocument,
    bytes: Uint8Array,
    { inBucket = this.objects.isOn, alongside }: { inBucket?: boolean; alongside?: Alongside } = {},
  ): Promise<void> {
    const { id, expiresAt, templateName = null, pdfEngine = null, reference = null, requestId = null } = document;
    try {
      if (inBucket)
        await this.objects.put(keyOf(id), bytes, (hold) => this.database.run(hold({ holderId: id, expiresAt })));
      else await this.addChunks(document, bytes);
      const content = inBucket ? NOTHING : chunkAt(bytes, 0);
      const warnings = JSON.stringify(document.warnings);
      const row = { ...document, templateName, pdfEngine, reference, requestId, warnings, content };
      await (alongside ? this.writeWith(row, alongside) : this.writer.write(row));
    } catch (error) {
      // They would hold on to a full disk until they expire, which they still do if this fails too.
      if (bytes.length > CHUNK_BYTES) await this.deleteChunks([id]).catch(() => {});
      throw error;
    }
  }

  /** Stores JSON, which may be as large as a file. It stays in the database, which is up when the bucket is not. */
  addJson(about: Pick<StoredDocument, "id" | "ownerId" | "reference" | "expiresAt">, json: unknown): Promise<void> {
    const bytes = Buffer.from(JSON.stringify(json));
    const nameless = { versionId: NO_VERSION, fileName: "", sha256: "", warnings: [] };
    const document = { ...about, ...nameless, contentType: "application/json", size: bytes.length };
    return this.add(document, bytes, { inBucket: false });
  }

  /** Undefined once it has expired. */
  async find(id: string): Promise<StoredDocument | undefined> {
    if (!isId(id)) return undefined;
    const row = await this.database.run((client) => client.document.findUnique({ where: { id }, ...WITHOUT_CONTENT }));
    return row && row.expiresAt > new Date() ? toDocument(row) : undefined;
  }

  /** Newest first. */
  async list(principal: Principal, { template, reference, size, after }: HistoryQuery): Promise<Page<StoredDocument>> {
    const { owner, templateName } = historyFilter(principal, template);
    const where = { ownerId: owner, templateName, reference, ...isListed() };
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

  /** Deletes its kept data too. False when it is gone already. */
  async delete({ id, requestId }: Pick<StoredDocument, "id" | "requestId">): Promise<boolean> {
    return (await this.deleteRows(requestId ? [id, requestId] : [id])) > 0;
  }

  /** Deletes the documents under a reference, and their kept data. Returns how many of them a history listed. */
  async erase(where: Erasure): Promise<number> {
    const listed = await this.database.run((client) => client.document.count({ where: { ...where, ...isListed() } }));
    for (;;) {
      const some = { where, select: { id: true }, take: SWEPT_ROWS } as const;
      const rows = await this.database.run((client) => client.document.findMany(some));
      if (rows.length === 0) return listed;
      await this.deleteRows(rows.map(({ id }) => id));
    }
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

  private async writeWith(row: DocumentRow, alongside: Alongside): Promise<void> {
    try {
      await this.database.transaction(async (client) => {
        await alongside(client, row.id);
        await client.document.createMany({ data: row });
      });
    } catch (error) {
      // No row leads to its file in the bucket, so erasing would not find that.
      await this.objects.release(row.id).catch(() => {});
      throw error;
    }
  }

  private async addChunks({ id, expiresAt }: StoredDocument, bytes: Uint8Array): Promise<void> {
    for (let start = CHUNK_BYTES; start < bytes.length; start += CHUNK_BYTES) {
      const data = { documentId: id, start, expiresAt, content: chunkAt(bytes, start) };
      await this.database.run((client) => client.documentChunk.create({ data, select: { start: true } }));
    }
  }

  /** The rows go last, so that a deletion that is cut short can be repeated and finds the rest. */
  private async deleteRows(ids: string[]): Promise<number> {
    await this.objects.release(...ids);
    await this.deleteChunks(ids);
    return (await this.database.run((client) => client.document.deleteMany({ where: { id: { in: ids } } }))).count;
  }

  private async deleteChunks(ids: string[]): Promise<void> {
    const some = { where: { documentId: { in: ids } }, limit: SWEPT_ROWS };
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
