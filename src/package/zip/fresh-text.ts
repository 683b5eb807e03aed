import { CompressedShare, type CompressedText } from "./compressed-text.js";

/** A piece of a part's text, perhaps encoded or compressed already. */
export type TextPiece = string | Buffer | CompressedText;

/** Long text is encoded and compressed in shares of at least this many bytes. */
export const SHARE = 512 * 1024;

/** Short enough to be encoded while it is in the processor's cache. */
const PIECE_CHARACTERS = 48 * 1024;
const LONGEST_PIECE = 2 * PIECE_CHARACTERS;
const MOST_BYTES_PER_CHARACTER = 3;

/** Used again and again, because each new buffer brings V8's next full collection nearer. */
const spareShares: Buffer[] = [];
const MOST_SPARES = 8;

/** Gathers text of any length. Long text is encoded as it comes, so that it never becomes one huge string. */
export class FreshText {
  length = 0;
  readonly #pieces: TextPiece[] = [];
  readonly #spent: Buffer[] = [];
  #recent = "";
  #share: Buffer | undefined;
  #used = 0;

  /** Text that is `forZip` is compressed as it comes too. */
  constructor(private readonly forZip: boolean) {}

  append(text: string): void {
    this.length += text.length;
    this.#recent += text;
    if (this.#recent.length < PIECE_CHARACTERS) return;
    // A long value that is appended again and again stays one shared string for as long as it can.
    if (this.#recent.length > LONGEST_PIECE) return void this.finish();
    this.#share ??= spareShares.pop() ?? Buffer.allocUnsafeSlow(SHARE + LONGEST_PIECE * MOST_BYTES_PER_CHARACTER);
    this.#used += this.#share.write(this.#recent, this.#used);
    this.#recent = "";
    if (this.#used >= SHARE) this.finish();
  }

  /** All the text so far. */
  finish(): readonly TextPiece[] {
    if (this.#share) {
      const bytes = this.#share.subarray(0, this.#used);
      this.#pieces.push(this.forZip ? new CompressedShare(bytes) : bytes);
      this.#spent.push(this.#share);
      if (this.forZip) this.release();
    }
    if (this.#recent) this.#pieces.push(this.#recent);
    [this.#share, this.#used, this.#recent] = [undefined, 0, ""];
    return this.#pieces;
  }

  /** Hands its buffers on to later texts. Call it once the pieces have been copied. */
  release(): void {
    spareShares.push(...this.#spent.splice(0).slice(0, MOST_SPARES - spareShares.length));
  }
}
