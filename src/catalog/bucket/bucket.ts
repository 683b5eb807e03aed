import { AwsClient } from "aws4fetch";
import { DocgateError } from "../../errors/docgate-error.js";
import { asBytes } from "../database/database.js";
import { createId, fileSha256 } from "../ids.js";

export interface BucketOptions {
  /** Of the bucket, or of a folder in it, without a closing slash. */
  url: string;
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
  region?: string;
}

const ANSWER_MS = 20_000;
const SLOWEST_BYTES_PER_MS = 500;
const ATTEMPTS = 3;

export function bucketFailure(reason: string): DocgateError {
  const error = new DocgateError("UNAVAILABLE", "The file storage is not available. Try again shortly.");
  error.cause = new DocgateError("UNAVAILABLE", `The bucket at STORAGE_URL ${reason}.`);
  return error;
}

/** The three calls of S3 that every compatible server has. */
export class Bucket {
  private readonly client: AwsClient;

  constructor(private readonly options: BucketOptions) {
    this.client = new AwsClient({ ...options, service: "s3" });
  }

  /** Fails with the cause unless an object can be written, read and deleted. */
  async check(): Promise<void> {
    const key = `checks/${createId()}`;
    try {
      await this.put(key, Buffer.from("docgate"));
      await (await this.send("GET", key)).arrayBuffer();
      await this.delete(key);
    } catch (error) {
      throw (error as Error).cause ?? error;
    }
  }

  async put(key: string, bytes: Uint8Array): Promise<void> {
    const headers = { "x-amz-content-sha256": await fileSha256(bytes) };
    await (await this.send("PUT", key, headers, bytes)).arrayBuffer();
  }

  /** From the byte `from` to the end. */
  async *read(key: string, from = 0): AsyncGenerator<Uint8Array> {
    const response = await this.send("GET", key, from > 0 ? { range: `bytes=${from}-` } : {});
    if (from > 0 && response.status !== 206) throw bucketFailure("ignored a Range header");
    yield* response.body!;
  }

  async delete(key: string): Promise<void> {
    await (await this.send("DELETE", key)).arrayBuffer();
  }

  private async send(method: string, key: string, headers = {}, bytes?: Uint8Array): Promise<Response> {
    let reason = "";
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const signed = await this.client.sign(`${this.options.url}/${key}`, { method, headers });
      // Only the wait for the answer is limited: a download lasts as long as its client takes.
      const patience = new AbortController();
      const timer = setTimeout(() => patience.abort(), ANSWER_MS + (bytes?.length ?? 0) / SLOWEST_BYTES_PER_MS);
      const request = { method, headers: signed.headers, body: bytes && asBytes(bytes), signal: patience.signal };
      try {
        const response = await fetch(signed.url, { ...request, redirect: "manual" });
        if (response.ok || (method === "DELETE" && response.status === 404)) return response;
        const code = /<Code>(\w+)</.exec(await response.text())?.[1] ?? "no code";
        reason = `answered ${method} with ${response.status} (${code})`;
        if (response.status < 500) break;
      } catch (error) {
        if (patience.signal.aborted) throw bucketFailure("did not answer in time");
        reason = `cannot be reached (${((error as Error).cause as NodeJS.ErrnoException | undefined)?.code})`;
      } finally {
        clearTimeout(timer);
      }
    }
    throw bucketFailure(reason);
  }
}
