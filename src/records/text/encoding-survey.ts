import { isAscii, isUtf8 } from "node:buffer";
import type { Problem } from "../../errors/docgate-error.js";
import { quote } from "../../fields/quote.js";
import { isKnownEncoding, markedEncoding } from "../../text/decode.js";
import { guessCodePage, type EncodingHints } from "../../text/guess-code-page.js";
import { unreadable } from "../record-file.js";

const SAMPLE_WORDS = 500;
const LONGEST_WORD = 200;
const LONGEST_UNBROKEN = 16 * 1024;
/** No multi-byte character in any encoding that we read has a byte below this. */
const FIRST_TRAIL_BYTE = 0x30;

/** Looks at all of a file's bytes, a chunk at a time, to say how its text is encoded. */
export class EncodingSurvey {
  /** Set by `encoding` when another code page fits as well. */
  warning: Problem | undefined;
  private head: Buffer | undefined;
  private rest: Buffer = Buffer.alloc(0);
  private line = 1;
  private firstInvalid: { line: number; word: string } | undefined;
  private readonly validWords = new Set<string>();
  private readonly invalidWords = new Set<string>();

  /** True once more bytes could not change the result. */
  get isSettled(): boolean {
    return /16|32/.test(markedEncoding(this.head!) ?? "") || this.invalidWords.size >= SAMPLE_WORDS;
  }

  add(chunk: Buffer): this {
    this.head ??= chunk;
    const bytes = Buffer.concat([this.rest, chunk]);
    let end = bytes.findLastIndex((byte) => byte < FIRST_TRAIL_BYTE) + 1;
    // With no word boundary in sight, the start of a UTF-8 character will do.
    if (end === 0 && bytes.length > LONGEST_UNBROKEN) {
      const start = bytes.findLastIndex((byte) => byte >> 6 !== 0b10);
      end = start > 0 ? start : bytes.length;
    }
    this.inspect(bytes.subarray(0, end));
    this.rest = bytes.subarray(end);
    return this;
  }

  encoding(hints: EncodingHints): string {
    const head = this.head ?? this.rest;
    const marked = markedEncoding(head);
    if (marked && marked !== "utf-8") return marked;
    this.inspect(this.rest);
    if (!this.firstInvalid) return "utf-8";

    const declared = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)/.exec(head.toString("latin1"))?.[1] ?? "utf-8";
    if (!marked && !/^utf/i.test(declared) && isKnownEncoding(declared)) return declared;
    const words = [...this.invalidWords].map((word) => Buffer.from(word, "latin1"));
    const guess = marked ? undefined : guessCodePage(words, hints);
    // Short Chinese, Japanese and Korean words are now and then valid UTF-8 by chance.
    const byChance = /gb|big5|jis|euc/.test(guess?.name ?? "") ? words.length : 0;
    const mixed = marked || this.validWords.size > byChance;
    if (guess && !mixed) {
      const [read, other] = guess.doubt?.map(quote) ?? [];
      const message = `${read} would be ${other} in another code page. Save the file as UTF-8, or give its encoding or the locale of its language.`;
      if (guess.doubt) this.warning = { code: "GUESSED_ENCODING", message };
      return guess.name;
    }
    const { line, word } = this.firstInvalid;
    const cause = mixed ? "is not UTF-8, unlike the rest of the file" : "may be in several code pages";
    const advice = mixed
      ? "Save the file as UTF-8"
      : "Save the file as UTF-8, or give its encoding or the locale of its language";
    throw unreadable("BAD_ENCODING", `${quote(word)} ${cause}. ${advice}.`, `line ${line}`);
  }

  private inspect(bytes: Buffer): void {
    const hasNews = !isAscii(bytes) && (this.validWords.size < SAMPLE_WORDS || !isUtf8(bytes));
    for (const [offset, text] of hasNews ? bytes.toString("latin1").split("\n").entries() : []) {
      for (const word of text.split(/[^0-\xff]+/)) this.note(word, this.line + offset);
    }
    for (let at = bytes.indexOf("\n"); at >= 0; at = bytes.indexOf("\n", at + 1)) this.line++;
  }

  private note(word: string, line: number): void {
    if (!/[\x80-\xff]/.test(word)) return;
    const bytes = Buffer.from(word, "latin1");
    const words = isUtf8(bytes) ? this.validWords : this.invalidWords;
    if (words === this.invalidWords) this.firstInvalid ??= { line, word: bytes.toString() };
    if (words.size < SAMPLE_WORDS) words.add(word.slice(0, LONGEST_WORD));
  }
}
