// The records of a zip that is written piece by piece (APPNOTE.TXT 4.3). Zip libraries cannot resume an archive.
import type { Packed } from "../../../package/zip/entry.js";

const VERSION = 20;
const ZIP64_VERSION = 45;
// Some unzippers read the names of an archive from DOS in a code page, whatever its flags say.
const MADE_ON_UNIX = 0x0300 | ZIP64_VERSION;
const PLAIN_FILE = 0o100644 * 2 ** 16;
const UTF8_NAME = 0x800;
const MOST_16 = 0xffff;
const MOST_32 = 0xffffffff;
const DIRECTORY_RECORD = 46;

type HeaderField = readonly [bytes: 2 | 4 | 8, value: number];

function record(members: readonly HeaderField[]): Buffer {
  const bytes = Buffer.allocUnsafe(members.reduce((length, [width]) => length + width, 0));
  let at = 0;
  for (const [width, value] of members) {
    at = width === 8 ? bytes.writeBigUInt64LE(BigInt(value), at) : bytes.writeUIntLE(value, at, width);
  }
  return bytes;
}

function dosTime(time: Date): number {
  const day = ((time.getUTCFullYear() - 1980) << 9) | ((time.getUTCMonth() + 1) << 5) | time.getUTCDate();
  return day * 2 ** 16 + ((time.getUTCHours() << 11) | (time.getUTCMinutes() << 5) | (time.getUTCSeconds() >> 1));
}

export interface Segment {
  /** Headers and data, in the order of the file. */
  content: Buffer[];
  /** Their entries in the directory at the file's end. */
  directory: Buffer[];
}

export const lengthOf = (chunks: readonly Uint8Array[]): number => chunks.reduce((sum, { length }) => sum + length, 0);

/** One file that starts at `offset`. No document reaches 4 GB, so only the offset may need zip64. */
export function fileRecords(fileName: string, packed: Packed, offset: number, time: Date): Segment {
  const name = Buffer.from(fileName);
  const isFar = offset >= MOST_32;
  const extra = record(
    isFar
      ? [
          [2, 1],
          [2, 8],
          [8, offset],
        ]
      : [],
  );
  const shared: HeaderField[] = [
    [2, isFar ? ZIP64_VERSION : VERSION],
    [2, UTF8_NAME],
    [2, packed.deflated ? 8 : 0],
    [4, dosTime(time)],
    [4, packed.crc],
    [4, lengthOf(packed.chunks)],
    [4, packed.size],
    [2, name.length],
  ];
  const place: HeaderField[] = [
    [2, extra.length],
    [2, 0],
    [2, 0],
    [2, 0],
    [4, PLAIN_FILE],
    [4, Math.min(offset, MOST_32)],
  ];
  return {
    content: [record([[4, 0x04034b50], ...shared, [2, 0]]), name, ...packed.chunks],
    directory: [record([[4, 0x02014b50], [2, MADE_ON_UNIX], ...shared, ...place]), name, extra],
  };
}

/** What follows a directory of `size` bytes at `offset`. */
export function endRecords(count: number, offset: number, size: number): Buffer {
  const zip64: HeaderField[] = [
    [4, 0x06064b50],
    [8, 44],
    [2, MADE_ON_UNIX],
    [2, ZIP64_VERSION],
    [4, 0],
    [4, 0],
    [8, count],
    [8, count],
    [8, size],
    [8, offset],
    [4, 0x07064b50],
    [4, 0],
    [8, offset + size],
    [4, 1],
  ];
  const entries: HeaderField = [2, Math.min(count, MOST_16)];
  const plain: HeaderField[] = [
    [4, 0x06054b50],
    [2, 0],
    [2, 0],
    entries,
    entries,
    [4, Math.min(size, MOST_32)],
    [4, Math.min(offset, MOST_32)],
    [2, 0],
  ];
  return record(count >= MOST_16 || Math.max(offset, size) >= MOST_32 ? [...zip64, ...plain] : plain);
}

export function* namesIn(directory: Buffer): Generator<string> {
  for (let at = 0; at < directory.length;) {
    const nameEnd = at + DIRECTORY_RECORD + directory.readUInt16LE(at + 28);
    yield directory.toString("utf8", at + DIRECTORY_RECORD, nameEnd);
    at = nameEnd + directory.readUInt16LE(at + 30);
  }
}
