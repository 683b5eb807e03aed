import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { limitExceeded } from "../errors/limits.js";
import { unreadable } from "./record-file.js";
import type { RecordLimits } from "./record-limits.js";

const CHUNK_BYTES = 64 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** Bytes, or the path of a regular file: something that can be read more than once. */
export type ByteSource = Buffer | string;

export async function openSource(input: Uint8Array | string, limits: RecordLimits): Promise<ByteSource> {
  const check = (size: number): void => {
    if (size > limits.batchUnpackedBytes) throw limitExceeded(limits, "batchUnpackedBytes", "The file is too large");
  };
  if (typeof input !== "string") {
    check(input.length);
    return Buffer.from(input.buffer, input.byteOffset, input.length);
  }
  let file;
  try {
    file = await open(input);
    const stats = await file.stat();
    check(stats.size);
    if (stats.isFile()) return input;
    // A pipe gives its bytes only once.
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of file.createReadStream({ autoClose: false })) {
      size += chunk.length;
      check(size);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    const { code = "", syscall } = error as NodeJS.ErrnoException;
    throw syscall ? unreadable("UNREADABLE_FILE", `Cannot read ${input}: ${CAUSES[code] ?? code}.`) : error;
  } finally {
    await file?.close();
  }
}

export async function* chunksOf(source: ByteSource): AsyncGenerator<Buffer> {
  if (typeof source === "string") return yield* createReadStream(source, { highWaterMark: CHUNK_BYTES });
  for (let start = 0; start < source.length; start += CHUNK_BYTES) yield source.subarray(start, start + CHUNK_BYTES);
}

/** Reads at most `count` items, and closes the rest. */
export async function take<Item>(items: AsyncIterable<Item> | Iterable<Item>, count: number): Promise<Item[]> {
  const taken: Item[] = [];
  for await (const item of items) if (taken.push(item) === count) break;
  return taken;
}
