import { PendingShare } from "./compressed-text.js";
import { SHARE, type TextPiece } from "./fresh-text.js";

const LONGEST_COPIED = 64;
const MOST_BYTES_PER_CHARACTER = 3;
const WORD = 8;
const ZERO = 0x30;

const bytes = Buffer.allocUnsafeSlow(SHARE);
const view = new DataView(bytes.buffer);

/** Markup that is written many times, encoded once. */
export class EncodedText {
  readonly length: number;
  /** Eight bytes are copied at a time as a float. No UTF-8 spells a NaN, which might not keep its bits. */
  readonly words: number[] = [];

  constructor(text: string) {
    this.length = Buffer.byteLength(text);
    const padded = Buffer.from(text + " ".repeat(WORD));
    for (let at = 0; at < this.length; at += WORD) this.words.push(padded.readDoubleLE(at));
  }
}

/**
 * Gathers a zip entry from very many short pieces, and compresses it as it comes. Joining them as strings would make
 * several times the text's size in garbage. All writers share one buffer, so each must finish before the next starts.
 */
export class ByteWriter {
  readonly #pieces: TextPiece[] = [];
  #finished = 0;
  #used = 0;

  /** In bytes. */
  get length(): number {
    return this.#finished + this.#used;
  }

  encoded({ length, words }: EncodedText): void {
    if (length + WORD > SHARE) return this.#addPiece(Buffer.from(Float64Array.from(words).buffer, 0, length));
    const start = this.#reserve(length + WORD);
    for (let index = 0; index < words.length; index++) view.setFloat64(start + index * WORD, words[index]!, true);
    this.#used = start + length;
  }

  text(text: string): void {
    const most = text.length * MOST_BYTES_PER_CHARACTER;
    if (most > SHARE) return this.#addPiece(Buffer.from(text));
    const start = this.#reserve(most);
    this.#used = start + (copyAscii(text, start) ? text.length : bytes.write(text, start));
  }

  /** As JavaScript prints it. */
  number(value: number): void {
    if (value < 0 || (value | 0) !== value) return this.text(String(value));
    let length = 1;
    for (let power = 10; power <= value; power *= 10) length++;
    const start = this.#reserve(length);
    this.#used = start + length;
    let rest = value | 0;
    for (let at = this.#used - 1; at >= start; at--) {
      bytes[at] = ZERO + (rest % 10);
      rest = (rest / 10) | 0;
    }
  }

  finish(): TextPiece[] {
    return [...this.#pieces, this.#copy()];
  }

  #copy(): Buffer {
    return Buffer.from(bytes.subarray(0, this.#used));
  }

  /** Returns where so many bytes have room. */
  #reserve(count: number): number {
    if (this.#used + count > SHARE) this.#compress();
    return this.#used;
  }

  #compress(): void {
    this.#pieces.push(new PendingShare(this.#copy()));
    this.#finished += this.#used;
    this.#used = 0;
  }

  #addPiece(piece: Buffer): void {
    this.#compress();
    this.#pieces.push(piece);
    this.#finished += piece.length;
  }
}

/** For a short text this is quicker than a call to Node's encoder. False when that is needed. */
function copyAscii(text: string, start: number): boolean {
  if (text.length > LONGEST_COPIED) return false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) return false;
    bytes[start + index] = code;
  }
  return true;
}
