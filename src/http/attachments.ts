import { randomUUID } from "node:crypto";
import type { OutgoingHttpHeaders, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";

// A multiple of three, so that only the last slice has padding.
const SLICE_BYTES = 3 * 256 * 1024;

/** The large files of one answer. Each is encoded while it is sent, so the answer is never in memory whole. */
export class Attachments {
  private readonly files: Buffer[] = [];
  private mark?: string;
  /** Whether the answer holds a file. */
  isUsed = false;

  /** The file's base64, or a stand-in that `send` replaces with it. */
  readonly encode = (file: Buffer): string => {
    this.isUsed = true;
    if (file.length <= SLICE_BYTES) return file.toString("base64");
    this.mark ??= randomUUID();
    return `${this.mark}${this.files.push(file) - 1}${this.mark}`;
  };

  async send(response: ServerResponse, status: number, headers: OutgoingHttpHeaders, answer: string): Promise<void> {
    if (this.mark === undefined) {
      const bytes = Buffer.from(answer);
      return void response.writeHead(status, { ...headers, "content-length": bytes.length }).end(bytes);
    }
    const parts = answer.split(this.mark).map((text, index) => (index % 2 === 0 ? text : this.files[Number(text)]!));
    const length = parts.reduce((sum, part) => sum + lengthOf(part), 0);
    response.writeHead(status, { ...headers, "content-length": length });
    // All that can fail is a client that has left.
    await pipeline(slicesOf(parts), response).catch(() => {});
  }
}

function lengthOf(part: string | Buffer): number {
  return typeof part === "string" ? Buffer.byteLength(part) : 4 * Math.ceil(part.length / 3);
}

async function* slicesOf(parts: (string | Buffer)[]): AsyncGenerator<string> {
  for (const part of parts) {
    if (typeof part === "string") {
      yield part;
      continue;
    }
    for (let start = 0; start < part.length; start += SLICE_BYTES) {
      yield part.toString("base64", start, start + SLICE_BYTES);
      await setImmediate();
    }
  }
}
