import { AwsClient } from "aws4fetch";
import { DocgateError } from "../../errors/docgate-error.js";
import { isPassing, PassingFailure, retryAfterMs, withRetries } from "../../errors/retry.js";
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
const UNAVAILABLE = "The file storage is not available. Try again shortly.";
// Without the right to list the bucket, S3 calls a missing object forbidden.
const MISSING_OBJECT = ["NoSuchKey", "AccessDenied"];

interface Call {
  method: string;
  key: string;
  headers?: Record<string, string>;
  bytes?: Uint8Array;
  /** The codes of S3's errors that are no failure. */
  tolerates?: readonly string[];
}

export function bucketFailure(reason: string, error = new DocgateError("UNAVAILABLE", UNAVAILABLE)): DocgateError {
  error.cause = new DocgateError("UNAVAILABLE", `The bucket at STORAGE_URL ${reason}.`);
  return error;
}

/** The three calls of S3 that every compatible server has. */
export class Bucket {
  /** Known once something is written. */
  isVersioned = false;
  private readonly client: AwsClient;

  constructor(private readonly options: BucketOptions) {
    this.client = new AwsClient({ ...options, service: "s3" });
  }

  /** Fails with the cause unless an object can be written, read and deleted. */
  async check(): Promise<void> {
    const key = `checks/${createId()}`;
    try {
      await this.put(key, Buffer.from("docgate"));
      await (await this.send({ method: "GET", key })).arrayBuffer();
      await this.delete(key);
    } catch (error) {
      throw (error as Error).cause ?? error;
    }
  }

  /** Fails unless the bucket answers. It writes nothing, since a probe comes every few seconds. */
  async ping(): Promise<void> {
    await (await this.sendOnce({ method: "GET", key: "checks/ready", tolerates: MISSING_OBJECT })).arrayBuffer();
  }

  async put(key: string, bytes: Uint8Array): Promise<void> {
    const headers = { "x-amz-content-sha256": await fileSha256(bytes) };
    const response = await this.send({ method: "PUT", key, headers, bytes });
    this.isVersioned = (response.headers.get("x-amz-version-id") ?? "null") !== "null";
    await response.arrayBuffer();
  }

  /** From the byte `from` to the end. */
  async *read(key: string, from = 0): AsyncGenerator<Uint8Array> {
    const response = await this.send({ method: "GET", key, headers: from > 0 ? { range: `bytes=${from}-` } : {} });
    if (from > 0 && response.status !== 206) throw bucketFailure("ignored a Range header");
    yield* response.body!;
  }

  async delete(key: string): Promise<void> {
    await (await this.send({ method: "DELETE", key })).arrayBuffer();
  }

  private send(call: Call): Promise<Response> {
    return withRetries(() => this.sendOnce(call));
  }

  private async sendOnce({ method, key, headers, bytes, tolerates = [] }: Call): Promise<Response> {
    const signed = await this.client.sign(`${this.options.url}/${key}`, { method, headers });
    // Only the wait for the answer is limited: a download lasts as long as its client takes.
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(), ANSWER_MS + (bytes?.length ?? 0) / SLOWEST_BYTES_PER_MS);
    const request = { method, headers: signed.headers, body: bytes && asBytes(bytes), signal: patience.signal };
    try {
      const response = await fetch(signed.url, { ...request, redirect: "manual" });
      if (response.ok || (method === "DELETE" && response.status === 404)) return response;
      const code = /<Code>(\w+)</.exec(await response.text())?.[1] ?? "no code";
      if (tolerates.includes(code)) return new Response();
      // S3 gives its own timeout the status 400.
      const mayPass = isPassing(response.status) || code === "RequestTimeout";
      const error = mayPass ? new PassingFailure(UNAVAILABLE, retryAfterMs(response)) : undefined;
      throw bucketFailure(`answered ${method} with ${response.status} (${code})`, error);
    } catch (error) {
      if (error instanceof DocgateError) throw error;
      if (patience.signal.aborted) throw bucketFailure("did not answer in time");
      const cause = (error as Error).cause as NodeJS.ErrnoException | undefined;
      throw bucketFailure(`cannot be reached (${cause?.code})`, new PassingFailure(UNAVAILABLE));
    } finally {
      clearTimeout(timer);
    }
  }
}
