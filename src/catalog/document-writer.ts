import { setImmediate } from "node:timers/promises";
import type { Document as DocumentRow } from "./generated/sqlite/client.js";
import { DocgateError } from "../errors/docgate-error.js";
import { CHUNK_BYTES, type Database } from "./database/database.js";
import { DiskFull } from "./database/outage.js";

interface Waiting {
  row: DocumentRow;
  resolve: () => void;
  reject: (error: unknown) => void;
}

const GROUP_BYTES = 4 * CHUNK_BYTES;
// Prisma splits a statement of more than 999 values.
const GROUP_ROWS = 100;

/** It would meet each row in turn, after as long a wait. A full disk may still take the smaller ones. */
function isOutage(error: unknown): boolean {
  return error instanceof DocgateError && error.code === "UNAVAILABLE" && !(error instanceof DiskFull);
}

/** Lets documents that arrive together share one commit. */
export class DocumentWriter {
  private readonly waiting: Waiting[] = [];
  private isCommitting = false;

  constructor(private readonly database: Database) {}

  write(row: DocumentRow): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ row, resolve, reject });
      if (!this.isCommitting) void this.commitWaiting();
    });
  }

  private async commitWaiting(): Promise<void> {
    this.isCommitting = true;
    while (this.waiting.length > 0) {
      // Lets the requests that are already here join the group.
      await setImmediate();
      await this.commit(this.takeGroup());
    }
    this.isCommitting = false;
  }

  /** After a failure each row is tried alone, so that none fails for its neighbour. */
  private async commit(group: Waiting[]): Promise<void> {
    try {
      await this.insert(group.map(({ row }) => row));
      for (const { resolve } of group) resolve();
    } catch (error) {
      if (group.length === 1 || isOutage(error)) for (const { reject } of group) reject(error);
      else for (const one of group) await this.commit([one]);
    }
  }

  private insert(rows: DocumentRow[]): Promise<unknown> {
    return this.database.run<unknown>((client) => {
      if (this.database.kind !== "sqlite") return client.document.createMany({ data: rows });
      // Prisma compiles createMany anew for every call, which takes longer than SQLite's commit.
      const columns = Object.keys(rows[0]!) as (keyof DocumentRow)[];
      const parameters = `(${columns.map(() => "?").join(", ")})`;
      const insert = `INSERT INTO "Document" ("${columns.join('", "')}") VALUES `;
      const values = rows.flatMap((row) => columns.map((column) => row[column]));
      return client.$executeRawUnsafe(insert + rows.map(() => parameters).join(", "), ...values);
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
