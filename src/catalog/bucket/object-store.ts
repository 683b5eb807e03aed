import type { Database } from "../database/database.js";
import { bucketFailure, type Bucket } from "./bucket.js";

const SWEPT_OBJECTS = 16;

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

  /** `holderId` names its document or batch. Without `expiresAt`, it stays until that is released. */
  async put(key: string, bytes: Uint8Array, holder: { holderId: string; expiresAt?: Date }): Promise<void> {
    await this.database.run((client) => client.bucketObject.createMany({ data: { key, ...holder } }));
    await this.opened().put(key, bytes);
  }

  read(key: string, from?: number): AsyncGenerator<Uint8Array> {
    return this.opened().read(key, from);
  }

  /** Leaves the holder's objects to the next sweep. */
  async release(holderId: string): Promise<void> {
    const change = { where: { holderId }, data: { expiresAt: new Date() } };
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
