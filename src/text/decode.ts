import { getBOMEncoding, legacyHookDecode, normalizeEncoding, TextDecoder } from "@exodus/bytes/encoding.js";
import iconv from "iconv-lite";

const LONGEST_MARK = 4;
/** The web's tables for these differ in a few signs from those that stored templates were read with. */
const READ_OTHERWISE = ["macintosh", "koi8-u"];

/** The Unicode encoding that the first bytes give away, by a byte-order mark or by the zero byte of an ASCII character. */
export function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, LONGEST_MARK);
  if (start.startsWith("efbbbf")) return "utf-8";
  if (start === "fffe0000") return "utf-32le";
  if (start === "0000feff") return "utf-32be";
  if (/^(fffe|[0-7].00)/.test(start)) return "utf-16le";
  if (/^(feff|00[0-7].)/.test(start)) return "utf-16be";
  return undefined;
}

export const isKnownEncoding: (name: string) => boolean = iconv.encodingExists;

/** The others, such as UTF-32 and the code pages of DOS, are left to iconv-lite. */
function isWebEncoding(name: string): boolean {
  const webName = normalizeEncoding(name);
  return webName !== null && !READ_OTHERWISE.includes(webName);
}

/** Returns the text without its byte-order mark. Bytes that are not valid become U+FFFD. */
export function decode(bytes: Buffer, encoding = markedEncoding(bytes) ?? "utf-8"): string {
  return isWebEncoding(encoding) ? legacyHookDecode(bytes, encoding) : iconv.decode(bytes, encoding as iconv.Encoding);
}

/** Like `decode`, for a stream. No character is split between two chunks. */
export async function* decodeChunks(chunks: AsyncIterable<Uint8Array>, encoding?: string): AsyncGenerator<string> {
  let head = Buffer.alloc(0);
  let decoder: ChunkDecoder | undefined;
  for await (const chunk of chunks) {
    if (decoder) {
      yield decoder.write(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length));
      continue;
    }
    head = Buffer.concat([head, chunk]);
    if (head.length < LONGEST_MARK) continue;
    // As in `decode`, a byte-order mark overrules the name.
    const named = getBOMEncoding(head) ? undefined : encoding;
    decoder = chunkDecoder(named ?? markedEncoding(head) ?? "utf-8");
    yield decoder.write(head);
  }
  yield decoder ? (decoder.end() ?? "") : decode(head, encoding);
}

type ChunkDecoder = ReturnType<typeof iconv.getDecoder>;

function chunkDecoder(encoding: string): ChunkDecoder {
  if (!isWebEncoding(encoding)) return iconv.getDecoder(encoding as iconv.Encoding);
  const decoder = new TextDecoder(encoding);
  return { write: (chunk) => decoder.decode(chunk, { stream: true }), end: () => decoder.decode() };
}
