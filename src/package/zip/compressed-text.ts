import { promisify } from "node:util";
import { constants, crc32, deflateRaw, deflateRawSync, inflateRawSync } from "node:zlib";
import { combineCrc } from "./combine-crc.js";

// Deflate blocks that end on a byte boundary and refer to nothing before them can be joined in any order.
const JOINABLE = { finishFlush: constants.Z_SYNC_FLUSH };
const FAST = { ...JOINABLE, level: constants.Z_BEST_SPEED, memLevel: 6 };

/** XML shrinks to a tenth or so, and zlib's default would allocate 16 KB for any output. */
export function deflateFast(bytes: Buffer): Buffer {
  return deflateRawSync(bytes, { ...FAST, chunkSize: 512 + (bytes.length >>> 4) });
}

const deflateInPool = promisify(deflateRaw);

/** Starts at once, on Node's thread pool. It has room for the usual output, so that it needs only one trip there. */
export function deflateElsewhere(bytes: Buffer): Promise<Buffer> {
  return deflateInPool(bytes, { ...FAST, chunkSize: 512 + Math.ceil(bytes.length / 6) });
}

/** Text that can be spliced into a zip entry without compressing it again. */
export interface CompressedText {
  /** In bytes, uncompressed. */
  readonly length: number;
  readonly bytes: Buffer;
  readonly deflated: Buffer | Promise<Buffer>;
  /** The checksum up to the end of this text, from the checksum of what stands before it. */
  crcAfter(crc: number): number;
}

/** Text that every document has, compressed once. */
export class Stretch implements CompressedText {
  readonly bytes: Buffer;
  readonly length: number;
  #deflated: Buffer | undefined;

  constructor(text: string) {
    this.bytes = Buffer.from(text);
    this.length = this.bytes.length;
  }

  get deflated(): Buffer {
    this.#deflated ??= deflateRawSync(this.bytes, { ...JOINABLE, level: constants.Z_BEST_COMPRESSION });
    return this.#deflated;
  }

  crcAfter(crc: number): number {
    return crc32(this.bytes, crc);
  }
}

/** A share of one document's text. It does not keep the bytes that it was made from. */
export class CompressedShare implements CompressedText {
  readonly length: number;
  readonly deflated: Buffer;
  readonly #crc: number;

  constructor(bytes: Buffer) {
    this.length = bytes.length;
    this.deflated = deflateFast(bytes);
    this.#crc = crc32(bytes);
  }

  get bytes(): Buffer {
    return inflateRawSync(this.deflated, JOINABLE);
  }

  crcAfter(crc: number): number {
    return combineCrc(crc, this.#crc, this.length);
  }
}

/** A share that another thread compresses while the text after it is written. */
export class PendingShare implements CompressedText {
  readonly length: number;
  readonly deflated: Promise<Buffer>;

  constructor(readonly bytes: Buffer) {
    this.length = bytes.length;
    this.deflated = deflateElsewhere(bytes);
  }

  crcAfter(crc: number): number {
    return crc32(this.bytes, crc);
  }
}
