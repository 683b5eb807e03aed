import { crc32, inflateRawSync } from "node:zlib";
import { DocgateError } from "../../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../../errors/limits.js";
import type { Packed } from "./entry.js";
import yauzl from "yauzl";

export interface ZipFile {
  name: string;
  bytes: Buffer;
  packed: Packed;
}

const STORED = 0;
const DEFLATED = 8;

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b;
}

/** Unpacks every file, counting the bytes that really come out, not those that the headers claim. */
export async function readZip(archive: Buffer, limits: Limits): Promise<ZipFile[]> {
  const files: ZipFile[] = [];
  let room = limits.templateUnpackedBytes;
  try {
    const zip = await yauzl.fromBufferPromise(archive, { decodeStrings: false, validateEntrySizes: false });
    if (zip.entryCount > limits.templateParts)
      throw limitExceeded(limits, "templateParts", "The template has too many parts");
    for await (const entry of zip.eachEntry()) {
      const name = entry.fileNameRaw.toString().replaceAll("\\", "/").replace(/^\/+/, "");
      if (name.endsWith("/")) continue;
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      const file = unpack(name, entry, archive.subarray(fileDataStart, fileDataStart + entry.compressedSize), room);
      room -= file.bytes.length;
      if (room < 0) throw tooLarge(limits);
      files.push(file);
    }
  } catch (error) {
    if (error instanceof DocgateError) throw error;
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") throw tooLarge(limits);
    throw damaged((error as Error).message);
  }
  return files;
}

function unpack(name: string, entry: yauzl.Entry, raw: Buffer, room: number): ZipFile {
  if (entry.isEncrypted()) {
    throw new DocgateError("UNSUPPORTED_FORMAT", "This zip is protected by a password. Upload the .docx without one.");
  }
  if (entry.compressionMethod !== DEFLATED && entry.compressionMethod !== STORED)
    throw damaged(`${name} is compressed in a way that Word cannot read`);
  const deflated = entry.compressionMethod === DEFLATED && raw.length > 0;
  const bytes = deflated ? inflateRawSync(raw, { maxOutputLength: room + 1 }) : raw;
  if (bytes.length <= room && crc32(bytes) !== entry.crc32) throw damaged(`${name} fails its checksum`);
  return { name, bytes, packed: { deflated, chunks: [raw], crc: entry.crc32, size: bytes.length } };
}

function tooLarge(limits: Limits): DocgateError {
  return limitExceeded(limits, "templateUnpackedBytes", "The template is too large when unpacked");
}

export function damaged(cause: string): DocgateError {
  return new DocgateError("UNSUPPORTED_FORMAT", `The file is damaged or cut off (${cause}). Save it again from Word.`);
}
