/** A file as it lies in its zip. */
export interface ListedFile {
  name: string;
  deflated: boolean;
  raw: Buffer;
  crc: number;
  /** Unpacked, as the directory claims. */
  size: number;
}

const END_RECORD = 22;
const CENTRAL_HEADER = 46;
const LOCAL_HEADER = 30;
const ENCRYPTED = 1;
const DEFLATED = 8;

/**
 * Lists a plain zip, such as `writeZip` makes, without unpacking anything and far sooner than a zip library does.
 * Returns undefined for any other file, which is one for `readZip`.
 */
export function listZip(archive: Buffer): ListedFile[] | undefined {
  const end = archive.length - END_RECORD;
  if (end < 0 || archive.readUInt32LE(end) !== 0x06054b50) return undefined;
  const files: ListedFile[] = [];
  let at = archive.readUInt32LE(end + 16);
  for (let left = archive.readUInt16LE(end + 10); left > 0; left--) {
    if (at + CENTRAL_HEADER > end || archive.readUInt32LE(at) !== 0x02014b50) return undefined;
    const method = archive.readUInt16LE(at + 10);
    const local = archive.readUInt32LE(at + 42);
    const size = archive.readUInt32LE(at + 24);
    const isPlain = (method === 0 || method === DEFLATED) && !(archive.readUInt16LE(at + 8) & ENCRYPTED);
    if (!isPlain || local + LOCAL_HEADER > end || size === 0xffffffff) return undefined;
    const start = local + LOCAL_HEADER + archive.readUInt16LE(local + 26) + archive.readUInt16LE(local + 28);
    const stop = start + archive.readUInt32LE(at + 20);
    if (stop > end) return undefined;
    const nameEnd = at + CENTRAL_HEADER + archive.readUInt16LE(at + 28);
    files.push({
      name: archive.toString("utf8", at + CENTRAL_HEADER, nameEnd),
      deflated: method === DEFLATED && stop > start,
      raw: archive.subarray(start, stop),
      crc: archive.readUInt32LE(at + 16),
      size,
    });
    at = nameEnd + archive.readUInt16LE(at + 30) + archive.readUInt16LE(at + 32);
  }
  return at === end ? files : undefined;
}
