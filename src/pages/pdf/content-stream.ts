import { deflateSync } from "node:zlib";
import { withinRange } from "./syntax.js";

const BYTE = { space: 0x20, minus: 0x2d, point: 0x2e, zero: 0x30, backslash: 0x5c, cr: 0x0d, open: 0x28, close: 0x29 };
const LONGEST_NUMBER = 16;

/** The operators of one page, as bytes. Strings for its thousands of numbers and glyphs would cost several times more. */
export class ContentStream {
  #bytes = Buffer.allocUnsafe(32 * 1024);
  #length = 0;

  write(operators: string): void {
    const bytes = this.#withRoom(operators.length);
    const start = this.#length;
    for (let at = 0; at < operators.length; at++) bytes[start + at] = operators.charCodeAt(at);
    this.#length += operators.length;
  }

  /** Writes up to three decimals, and a space. */
  number(value: number): void {
    const bytes = this.#withRoom(LONGEST_NUMBER);
    const signed = Math.round(withinRange(value) * 1000) | 0;
    const thousandths = Math.abs(signed);
    const whole = (thousandths / 1000) | 0;
    let at = this.#length;
    if (signed < 0) bytes[at++] = BYTE.minus;
    let digits = 1;
    for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) digits++;
    for (let place = digits - 1, rest = whole; place >= 0; place--) {
      bytes[at + place] = BYTE.zero + (rest % 10);
      rest = (rest / 10) | 0;
    }
    at += digits;
    let fraction = thousandths - whole * 1000;
    if (fraction > 0) bytes[at++] = BYTE.point;
    while (fraction > 0) {
      bytes[at++] = BYTE.zero + ((fraction / 100) | 0);
      fraction = (fraction % 100) * 10;
    }
    bytes[at++] = BYTE.space;
    this.#length = at;
  }

  point(x: number, y: number): void {
    this.number(x);
    this.number(y);
  }

  /** Writes a glyph's two bytes inside a string in parentheses. */
  glyph(id: number): void {
    this.#withRoom(4);
    this.#stringByte(id >> 8);
    this.#stringByte(id & 0xff);
  }

  /** Returns what was written, compressed, and starts anew. */
  take(): Buffer {
    const written = this.#bytes.subarray(0, this.#length);
    this.#length = 0;
    return deflateSync(written, { level: 1, chunkSize: Math.max(1024, written.length >> 1) });
  }

  #stringByte(byte: number): void {
    const bytes = this.#bytes;
    const isSpecial = byte === BYTE.open || byte === BYTE.close || byte === BYTE.backslash || byte === BYTE.cr;
    if (isSpecial) bytes[this.#length++] = BYTE.backslash;
    bytes[this.#length++] = byte === BYTE.cr ? "r".charCodeAt(0) : byte;
  }

  #withRoom(more: number): Buffer {
    if (this.#length + more > this.#bytes.length) {
      this.#bytes = Buffer.concat([this.#bytes], (this.#length + more) * 2);
    }
    return this.#bytes;
  }
}
