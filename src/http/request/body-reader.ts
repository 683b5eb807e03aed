import { isAscii, isUtf8 } from "node:buffer";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createUnzip, type Unzip } from "node:zlib";
import { toUtf8 } from "../../records/text/open-text.js";
import type { Settings } from "../../settings/settings.js";
import { badRequest, HttpError, tooLarge } from "../http-error.js";

const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i;
const OTHER_CHARSET = /;\s*charset=(?!"?utf-?8\b)/i;
// A small request is served even while large ones use up the room.
const ALWAYS_ROOM_BYTES = 64 * 1024;

/** Reads JSON bodies, counting the bytes that arrive or inflate, whatever the headers claim. */
export class BodyReader {
  private heldBytes = 0;

  constructor(private readonly limits: Pick<Settings, "requestBytes" | "bufferedRequestBytes">) {}

  /** The body as UTF-8. It counts as held until the response closes. */
  async read(request: IncomingMessage, response: ServerResponse, textEncoding?: string): Promise<Buffer> {
    const { "content-type": type = "", "content-length": length, expect } = request.headers;
    if (!JSON_TYPE.test(type)) throw badRequest('Send the request with "Content-Type: application/json".', 415);
    if (Number(length) > this.limits.requestBytes) throw this.tooLarge();
    if (request.readableEnded) return this.readByHost(request);
    const inflater = inflaterFor(request);
    if (expect) response.writeContinue();

    const body = await this.collect(request, response, inflater);
    if (textEncoding) return toUtf8(body, textEncoding);
    if (OTHER_CHARSET.test(type) ? !isAscii(body) : !isUtf8(body)) throw badRequest("Send the request as UTF-8.");
    return body[0] === 0xef && body[1] === 0xbb && body[2] === 0xbf ? body.subarray(3) : body;
  }

  /** The app that docgate is mounted in has a body parser of its own. */
  private readByHost({ body }: IncomingMessage & { body?: unknown }): Buffer {
    const bytes = Buffer.isBuffer(body)
      ? body
      : Buffer.from(typeof body === "string" ? body : (JSON.stringify(body) ?? ""));
    if (bytes.length > this.limits.requestBytes) throw this.tooLarge();
    return bytes;
  }

  private collect(request: IncomingMessage, response: ServerResponse, inflater?: Unzip): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      const source = inflater ? request.pipe(inflater) : request;
      const chunks: Buffer[] = [];
      let size = 0;
      let received = 0;
      const release = (): void => {
        this.heldBytes -= size;
        size = 0;
        chunks.length = 0;
      };
      const abandon = (error: HttpError): void => {
        source.off("data", take);
        request.unpipe();
        inflater?.destroy();
        release();
        reject(error);
      };
      const take = (chunk: Buffer): void => {
        chunks.push(chunk);
        size += chunk.length;
        this.heldBytes += chunk.length;
        if (size > this.limits.requestBytes) abandon(this.tooLarge());
        else if (size > ALWAYS_ROOM_BYTES && this.heldBytes > this.limits.bufferedRequestBytes) abandon(this.busy());
      };
      const leave = (): void => abandon(badRequest("The request ended before its body did."));

      if (request.destroyed) return leave();
      source.on("data", take).once("end", () => {
        resolve(chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks));
        chunks.length = 0;
      });
      response.once("close", () => (source.readableEnded ? release() : leave()));
      if (!inflater) return;
      inflater.once("error", () => abandon(badRequest("The body does not match its Content-Encoding.")));
      // Compressed input can go on for ever without giving any output.
      request.on("data", (chunk: Buffer) => {
        received += chunk.length;
        if (received > this.limits.requestBytes) abandon(this.tooLarge());
      });
    });
  }

  private tooLarge(): HttpError {
    return tooLarge("The request is too large", "MAX_REQUEST_BYTES", this.limits.requestBytes);
  }

  private busy(): HttpError {
    const limit = `MAX_BUFFERED_REQUEST_BYTES is ${this.limits.bufferedRequestBytes}`;
    return new HttpError(503, "BUSY", `The server holds too many large requests (${limit}). Try again shortly.`);
  }
}

function inflaterFor({ headers }: IncomingMessage): Unzip | undefined {
  const encoding = headers["content-encoding"]?.toLowerCase() ?? "identity";
  if (encoding === "identity") return undefined;
  if (encoding === "gzip" || encoding === "deflate") return createUnzip();
  throw badRequest("Content-Encoding must be gzip or deflate, or be left out.", 415);
}
