import { readFileSync, statfsSync, statSync } from "node:fs";
import type { DatabaseSyncInstance } from "@photostructure/sqlite";

const MB = 1024 * 1024;
const MOST_RESERVE_BYTES = 32 * MB;
/** With this much room, a measurement holds for a while. */
const PLENTY_BYTES = 2048 * MB;
const PLENTY_MS = 1000;
const LEAST_RELIEF_BYTES = 64 * 1024;
const PAGES_PER_STEP = 128;
const INCREMENTAL = 2;

/** What `ulimit -f` allows, on Linux. */
function fileSizeLimit(): number {
  try {
    return Number(/^Max file size +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/**
 * Stops the database short of a full disk. Deleting is a write to the log, and the log can be reused only once its
 * pages fit in the database file, so a database that took the last byte could never shrink again.
 */
export class DiskRoom {
  private plentyUntil: number;
  private roomWhenRefused?: number;

  constructor(
    private readonly connection: DatabaseSyncInstance,
    private readonly file: string,
  ) {
    this.plentyUntil = file === ":memory:" ? Infinity : 0;
  }

  /** Sets how far the next statement may grow the database. Files stop first, so a batch can still be marked failed. */
  allot(storesFile: boolean): void {
    if (performance.now() < this.plentyUntil) return;
    const isPlenty = this.largestSize(true) - statSync(this.file).size > PLENTY_BYTES;
    if (isPlenty) this.plentyUntil = performance.now() + PLENTY_MS;
    else if (!this.connection.isTransaction) this.connection.exec("PRAGMA wal_checkpoint(PASSIVE)");
    const pages = Math.floor(this.largestSize(storesFile) / this.pragma("page_size"));
    this.connection.exec(`PRAGMA max_page_count = ${Math.max(1, pages)}`);
  }

  noteRefusal(): void {
    this.plentyUntil = 0;
    this.roomWhenRefused = this.room();
  }

  noteStored(): void {
    this.roomWhenRefused = undefined;
  }

  /** From a refused write until a file is stored, or there is more room than there was then. */
  isFull(): boolean {
    if (this.roomWhenRefused === undefined) return false;
    if (this.room() > this.roomWhenRefused + LEAST_RELIEF_BYTES) this.roomWhenRefused = undefined;
    return this.roomWhenRefused !== undefined;
  }

  /** Gives some free pages back to the file system, leaving a tenth for new rows. True when there may be more. */
  reclaim(): boolean {
    this.allot(false);
    const isWasteful = this.pragma("freelist_count") > this.pragma("page_count") / 10;
    if (isWasteful && this.pragma("auto_vacuum") === INCREMENTAL) {
      this.connection.exec(`PRAGMA incremental_vacuum(${PAGES_PER_STEP})`);
      return true;
    }
    this.connection.exec("PRAGMA wal_checkpoint(PASSIVE)");
    return false;
  }

  /** A database that was made without the means to shrink gets them by being copied, once there is room for that. */
  makeShrinkable(): void {
    if (this.pragma("auto_vacuum") === INCREMENTAL || this.room() < 2 * this.usedBytes()) return;
    this.connection.exec("PRAGMA auto_vacuum = INCREMENTAL; VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
  }

  private room(): number {
    return this.largestSize(true) - this.usedBytes();
  }

  private usedBytes(): number {
    return (this.pragma("page_count") - this.pragma("freelist_count")) * this.pragma("page_size");
  }

  private largestSize(storesFile: boolean): number {
    const { bsize, blocks, bavail } = statfsSync(this.file);
    // Some file systems report no sizes.
    const [disk, free] = blocks > 0 ? [bsize * blocks, bsize * bavail] : [Infinity, Number.MAX_SAFE_INTEGER];
    const limit = fileSizeLimit();
    const reserve = Math.min(MOST_RESERVE_BYTES, disk / 8, limit / 8) / (storesFile ? 1 : 2);
    // A new page is written twice: to the log, and from there to the file.
    return Math.min(statSync(this.file).size + Math.max(0, free - reserve) / 2, limit - reserve);
  }

  private pragma(name: string): number {
    return Number(this.connection.prepare(`PRAGMA ${name}`).get()[name]);
  }
}
