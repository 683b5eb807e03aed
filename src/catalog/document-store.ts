import { setImmediate } from "node:timers/promises";
import { DocgateError, type Problem } from "../errors/docgate-error.js";
import { CHUNK_BYTES, chunkAt, type Database } from "./database/database.js";
import type { Document as DocumentRow } from "./generated/sqlite/client.js";
import { isId } from "./ids.js";

export interface StoredDocument {
  id: string;
  ownerId: string;
  versionId: string;
  fileName: string;
  contentType: string;
  size: number;
  sha256: string;
  warnings: readonly Problem[];
  expiresAt: Date;
}

interface Waiting {
  row: DocumentRow;
  resolve: () => void;
  reject: (error: unknown) => void;
}

const GROUP_BYTES = 4 * CHUNK_BYTES;
// Prisma splits a statement of more than 999 values.
const GROUP_ROWS = 100;
const SWEPT_ROWS = 50;

const COLUMNS = [
  "id",
  "ownerId",
  "versionId",
  "fileName",
  "contentType",
  "size",
  "sha256",
  "expiresAt",
  "warnings",
  "content",
] as const;
const INSERT = `INSERT INTO "Document" ("${COLUMNS.join('", "')}") VALUES `;
const ROW_PARAMETERS = `(${COLUMNS.map(() => "?").join(", ")})`;

export class DocumentStore {
  private readonly waiting: Waiting[] = [];
  private isCommitting = false;

  constructor(private readonly database: Database) {}

  /** Resolves once the document is on disk. Documents that arrive together share one commit. */
  async add(document: StoredDocument, bytes: Uint8Array): Promise<void> {
    for (let start = CHUNK_BYTES; start < bytes.length; start += CHUNK_BYTES) {
      const data = { documentId: document.id, start, expiresAt: document.expiresAt, content: chunkAt(bytes, start) };
      await this.database.run((client) => client.documentChunk.create({ data, select: { start: true } }));
    }
    return new Promise((resolve, reject) => {
      this.waiting.push({
        row: { ...document, warnings: JSON.stringify(document.warnings), content: chunkAt(bytes, 0) },
        resolve,
        reject,
      });
      if (!this.isCommitting) void this.commitWaiting();
    });
  }

  /** Undefined once it has expired. */
  async find(id: string): Promise<StoredDocument | undefined> {
    if (!isId(id)) return undefined;
    const query = { where: { id }, omit: { content: true } } as const;
    const document = await this.database.run((client) => client.document.findUnique(query));
    return document && document.expiresAt > new Date()
      ? { ...document, warnings: JSON.parse(document.warnings) }
      : undefined;
  }

  async *read({ id, size }: StoredDocument): AsyncGenerator<Uint8Array> {
    const select = { content: true } as const;
    for (let start = 0; start < size;) {
      const chunk = await this.database.run<{ content: Uint8Array } | null>((client) =>
        start === 0
          ? client.document.findUnique({ where: { id }, select })
          : client.documentChunk.findUnique({ where: { documentId_start: { documentId: id, start } }, select }),
      );
      if (!chunk) throw new DocgateError("NOT_FOUND", "The document has expired.");
      start += chunk.content.length;
      yield chunk.content;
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

  private async commitWaiting(): Promise<void> {
    this.isCommitting = true;
    while (this.waiting.length > 0) {
      // Lets the requests that are already here join the group.
      await setImmediate();
      const group = this.takeGroup();
      try {
        await this.insert(group.map(({ row }) => row));
        for (const { resolve } of group) resolve();
      } catch (error) {
        for (const { reject } of group) reject(error);
      }
    }
    this.isCommitting = false;
  }

  private insert(rows: DocumentRow[]): Promise<unknown> {
    return this.database.run<unknown>((client) => {
      if (this.database.kind !== "sqlite") return client.document.createMany({ data: rows });
      // Prisma compiles createMany anew for every call, which takes longer than SQLite's commit.
      const values = rows.flatMap((row) => COLUMNS.map((column) => row[column]));
      return client.$executeRawUnsafe(INSERT + rows.map(() => ROW_PARAMETERS).join(", "), ...values);
    });
  }

  private takeGroup(): Waiting[] {
    let [rows, bytes] = [0, 0];
    for (const { row } of this.waiting) {
      bytes += row.content.length;
      if (++rows === GROUP_ROWS || bytes >= GROUP_BYTES) break;
    }
    return this.waiting.splice(0, rows);
  }
}
