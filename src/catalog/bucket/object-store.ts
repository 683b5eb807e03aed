import type { Database, Work } from "../database/database.js";
import { bucketFailure, type Bucket } from "./bucket.js";

const SWEPT_OBJECTS = 16;
const LONGEST_UPLOAD_MS = 3 * 60 * 60_000;

/** Gives an object to its document or batch. With no expiry, it stays until that is released. */
type Hold = (holder: { holderId: string; expiresAt: Date | null }) => Work<unknown>;

/** Files in the bucket. Each is listed in the database before it is written, so no crash leaves one behind for ever. */
export class ObjectStore {
  constructor(
    private readonly database: Database,
    private readonly bucket?: Bucket,
  ) {}

  /** Whether new files go here. */
  get isOn(): boolean {
    return this.bucket !== undefined;
  }

  /** Whether the bucket keeps a version of what is deleted. */
  get keepsVersions(): boolean {
    return this.bucket?.isVersioned ?? false;
  }

  /** Until `commit` has given it a holder, nothing can release the object, so no sweep comes before its upload ends. */
  async put(key: string, bytes: Uint8Array, commit: (hold: Hold) => Promise<unknown>): Promise<void> {
    const unheld = { key, holderId: "", expiresAt: new Date(Date.now() + LONGEST_UPLOAD_MS) };
    await this.database.run((client) => client.bucketObject.createMany({ data: unheld }));
    await this.opened().put(key, bytes);
    try {
      await commit((data) => (client) => client.bucketObject.updateMany({ where: { key }, data }));
    } catch (error) {
      const change = { where: { key, holderId: "" }, data: { expiresAt: new Date() } };
      // If this fails too, the object only stays longer.
      await this.database.run((client) => client.bucketObject.updateMany(change)).catch(() => {});
      throw error;
    }
  }

  read(key: string, from?: number): AsyncGenerator<Uint8Array> {
    return this.opened().read(key, from);
  }

  /** Leaves the holders' objects to the next sweep that reaches the bucket. */
  async release(...holderIds: string[]): Promise<void> {
    const change = { where: { holderId: { in: holderIds } }, data: { expiresAt: new Date() } };
    await this.database.run((client) => client.bucketObject.updateMany(change));
  }

  /** Deletes a few of the objects that have expired. True when there may be more. */
  async sweep(now = new Date()): Promise<boolean> {
    if (!this.bucket) return false;
    const expired = { where: { expiresAt: { lte: now } }, take: SWEPT_OBJECTS };
    const keys = (await this.database.run((client) => client.bucketObject.findMany(expired))).map(({ key }) => key);
    if (keys.length === 0) return false;
    await Promise.all(keys.map((key) => this.opened().delete(key)));
    await this.database.run((client) => client.bucketObject.deleteMany({ where: { key: { in: keys } } }));
    return true;
  }

  private opened(): Bucket {
    if (!this.bucket) throw bucketFailure("holds this file, but the setting is gone");
    return this.bucket;
  }
}
