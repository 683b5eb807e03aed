import { pipeline } from "node:stream/promises";
import type { Request, Response } from "express";
import { badRequest } from "../http-error.js";

export interface StoredFile {
  size: number;
  /** From the byte `from` to the end. */
  stream(from: number): AsyncGenerator<Uint8Array>;
}

const UNSATISFIABLE = -1;

/** Undefined for the whole file, which is also the answer to several ranges or a malformed one. */
function rangeOf(
  request: Request,
  response: Response,
  size: number,
  etag: string,
): { start: number; end: number } | undefined {
  const { range = "", "if-range": condition = etag } = request.headers;
  if (condition !== etag || !/^bytes=(\d+-\d*|-\d+)$/.test(range)) return undefined;
  // Asking for more of the end than there is means the whole file.
  if (Number(range.slice("bytes=".length)) <= -size) return undefined;
  const ranges = request.range(size);
  if (ranges !== UNSATISFIABLE) return Array.isArray(ranges) ? ranges[0] : undefined;
  response.set("content-range", `bytes */${size}`);
  throw badRequest(`The range lies outside the file's ${size} bytes.`, 416);
}

/** Sends a file that never changes, or the range of it that is asked for. */
export async function sendFile(
  request: Request,
  response: Response,
  file: StoredFile,
  headers: { etag: string } & Record<string, string>,
): Promise<void> {
  const { etag } = headers;
  if (request.headers["if-none-match"]?.includes(etag)) return void response.writeHead(304, { etag }).end();
  const range = rangeOf(request, response, file.size, etag);
  const { start, end } = range ?? { start: 0, end: file.size - 1 };
  const writeHead = (): Response =>
    response.writeHead(range ? 206 : 200, {
      ...headers,
      "accept-ranges": "bytes",
      "content-length": end + 1 - start,
      ...(range && { "content-range": `bytes ${start}-${end}/${file.size}` }),
    });
  if (request.method === "HEAD") return void writeHead().end();

  const chunks = file.stream(start);
  // Read before the headers go out, so that a storage that is down gets its status.
  const first = await chunks.next();
  async function* body(): AsyncGenerator<Uint8Array> {
    let left = end + 1 - start;
    for (let chunk = first; !chunk.done; chunk = await chunks.next()) {
      yield chunk.value.subarray(0, left);
      left -= chunk.value.length;
      if (left <= 0) return;
    }
    throw new Error("The stored file is shorter than its size.");
  }
  try {
    await pipeline(body(), writeHead());
  } catch (error) {
    const hasClientLeft = (error as NodeJS.ErrnoException).code === "ERR_STREAM_PREMATURE_CLOSE";
    if (!hasClientLeft) throw error;
  } finally {
    await chunks.return(undefined);
  }
}
