import { crc32, inflateRawSync } from "node:zlib";
import { deflateElsewhere, deflateFast } from "./compressed-text.js";
import type { Packed } from "./entry.js";
import { SHARE, type TextPiece } from "./fresh-text.js";

type Fresh = string | Buffer;

const FINAL_BLOCK = Buffer.of(0x03, 0x00);
const STORED_HEADER = 5;
/** Below this, starting a compressor costs more time than the few bytes saved are worth. */
const WORTH_DEFLATING = 200;
/** Text that is compressed at once is encoded here, since fresh memory costs more than filling it. */
const scratch = Buffer.allocUnsafeSlow(SHARE);

/** Packs a file, compressing only the pieces that are not compressed yet. */
export function splice(pieces: readonly TextPiece[]): Packed | Promise<Packed> {
  const chunks: (Buffer | Promise<Buffer>)[] = [];
  let crc = 0;
  let size = 0;
  let fresh: Fresh[] = [];
  let freshBytes = 0;
  const packFresh = (): void => {
    if (freshBytes === 0) return;
    const isBrief = freshBytes >= WORTH_DEFLATING && freshBytes < SHARE;
    const bytes = encode(fresh, isBrief ? scratch.subarray(0, freshBytes) : Buffer.allocUnsafe(freshBytes));
    if (isBrief) chunks.push(deflateFast(bytes));
    else if (freshBytes < WORTH_DEFLATING) chunks.push(storedHeader(freshBytes), bytes);
    else chunks.push(deflateElsewhere(bytes));
    crc = crc32(bytes, crc);
    size += bytes.length;
    [fresh, freshBytes] = [[], 0];
  };

  for (const piece of pieces) {
    if (isFresh(piece)) {
      if (piece.length >= SHARE) packFresh();
      fresh.push(piece);
      freshBytes += Buffer.byteLength(piece);
      if (freshBytes >= SHARE) packFresh();
    } else {
      packFresh();
      chunks.push(piece.deflated);
      crc = piece.crcAfter(crc);
      size += piece.length;
    }
  }
  packFresh();
  chunks.push(FINAL_BLOCK);
  const packed = (done: Buffer[]): Packed => ({ deflated: true, chunks: done, crc, size });
  return chunks.every(Buffer.isBuffer) ? packed(chunks) : Promise.all(chunks).then(packed);
}

function isFresh(piece: TextPiece): piece is Fresh {
  return typeof piece === "string" || piece instanceof Buffer;
}

function encode(texts: readonly Fresh[], bytes: Buffer): Buffer {
  texts.reduce((at, text) => at + (typeof text === "string" ? bytes.write(text, at) : text.copy(bytes, at)), 0);
  return bytes;
}

function storedHeader(length: number): Buffer {
  const header = Buffer.allocUnsafe(STORED_HEADER);
  header[0] = 0;
  header.writeUInt16LE(length, 1);
  header.writeUInt16LE(~length & 0xffff, 3);
  return header;
}

export function join(pieces: readonly TextPiece[]): Buffer {
  const texts = pieces.map((piece) => (isFresh(piece) ? piece : piece.bytes));
  return encode(texts, Buffer.allocUnsafe(texts.reduce((length, text) => length + Buffer.byteLength(text), 0)));
}

export function unpack({ deflated, chunks }: Packed): Buffer {
  return deflated ? inflateRawSync(Buffer.concat(chunks)) : Buffer.concat(chunks);
}
