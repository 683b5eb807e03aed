import { crc32, deflateRawSync } from "node:zlib";

/** A file's content as a zip stores it. */
export interface Packed {
  deflated: boolean;
  chunks: readonly Buffer[];
  crc: number;
  /** Unpacked. */
  size: number;
}

export function deflate(content: Buffer | string): Packed {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  return { deflated: true, chunks: [deflateRawSync(bytes)], crc: crc32(bytes), size: bytes.length };
}

/** For content that is compressed already, such as a picture. */
export function store(bytes: Buffer): Packed {
  return { deflated: false, chunks: [bytes], crc: crc32(bytes), size: bytes.length };
}
