import { DocgateError } from "../../errors/docgate-error.js";
import type { Packed } from "./entry.js";

interface ZipEntry {
  /** In UTF-8. */
  name: Buffer;
  packed: Packed;
}

const LOCAL_HEADER = 30;
const CENTRAL_HEADER = 46;
const END_RECORD = 22;
export const MOST_ZIP_ENTRIES = 0xffff;
const VERSION = 20;
const UTF8_NAME = 0x800;
// 1 January 1980, as Word writes it, so that equal content gives equal bytes.
const FIXED_DATE = 0x21;

/** Joins content that is packed already. Zip libraries insist on compressing it themselves. */
export function writeZip(files: readonly { name: string; packed: Packed }[]): Buffer {
  if (files.length > MOST_ZIP_ENTRIES) {
    throw new DocgateError(
      "LIMIT_EXCEEDED",
      `A document can hold at most ${MOST_ZIP_ENTRIES} pictures and other parts.`,
    );
  }
  const entries = files.map(({ name, packed }) => ({ name: Buffer.from(name), packed }));
  let filesLength = 0;
  let directoryLength = 0;
  for (const { name, packed } of entries) {
    filesLength += LOCAL_HEADER + name.length + packedLength(packed);
    directoryLength += CENTRAL_HEADER + name.length;
  }
  const zip = Buffer.allocUnsafeSlow(filesLength + directoryLength + END_RECORD).fill(0, filesLength);
  const view = new DataView(zip.buffer);
  let at = 0;
  let central = filesLength;
  for (const entry of entries) {
    view.setUint32(central, 0x02014b50, true);
    view.setUint16(central + 4, VERSION, true);
    writeSharedFields(view, central + 6, entry);
    view.setUint32(central + 42, at, true);
    zip.set(entry.name, central + CENTRAL_HEADER);
    central += CENTRAL_HEADER + entry.name.length;

    view.setUint32(at, 0x04034b50, true);
    writeSharedFields(view, at + 4, entry);
    zip.set(entry.name, at + LOCAL_HEADER);
    at += LOCAL_HEADER + entry.name.length;
    for (const chunk of entry.packed.chunks) {
      zip.set(chunk, at);
      at += chunk.length;
    }
  }
  view.setUint32(central, 0x06054b50, true);
  view.setUint16(central + 8, entries.length, true);
  view.setUint16(central + 10, entries.length, true);
  view.setUint32(central + 12, directoryLength, true);
  view.setUint32(central + 16, filesLength, true);
  return zip;
}

function packedLength({ chunks }: Packed): number {
  let length = 0;
  for (const chunk of chunks) length += chunk.length;
  return length;
}

function writeSharedFields(view: DataView, at: number, { name, packed }: ZipEntry): void {
  view.setUint16(at, VERSION, true);
  view.setUint16(at + 2, UTF8_NAME, true);
  view.setUint16(at + 4, packed.deflated ? 8 : 0, true);
  view.setUint16(at + 6, 0, true);
  view.setUint16(at + 8, FIXED_DATE, true);
  view.setUint32(at + 10, packed.crc, true);
  view.setUint32(at + 14, packedLength(packed), true);
  view.setUint32(at + 18, packed.size, true);
  view.setUint16(at + 22, name.length, true);
  view.setUint16(at + 24, 0, true);
}
