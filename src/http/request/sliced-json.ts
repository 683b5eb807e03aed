import { setImmediate } from "node:timers/promises";
import { parseExactJson } from "../../records/exact-json.js";
import { jsonSources } from "../../records/json-sources.js";
import type { Settings } from "../../settings/settings.js";
import { badRequest, HttpError, tooLarge } from "../http-error.js";

type JsonLimits = Pick<Settings, "requestValues" | "requestDepth">;

const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const LETTER_U = 0x75;
const OPEN_ARRAY = 0x5b;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const SHORT_ESCAPE_BYTES = 2;
const UNICODE_ESCAPE_BYTES = 6;
const LONGEST_NUMBER = 4096;
// Listing the keys of one object cannot be done in slices.
const MOST_KEYS = 50_000;

const isSpace = (byte?: number): boolean => byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
const continuesCharacter = (byte: number): boolean => (byte & 0xc0) === 0x80;

/** Parses UTF-8 JSON a slice at a time. For 50 MB, `JSON.parse` stalls other requests for 500 ms, and this for 30. */
export async function parseJsonBody(bytes: Buffer, limits: JsonLimits, sliceBytes = 128 * 1024): Promise<unknown> {
  try {
    return await new SlicedJson(bytes, limits, sliceBytes).parse();
  } catch (error) {
    // The parser's own message quotes the body.
    throw error instanceof SyntaxError ? badRequest("The request's body is not valid JSON.") : error;
  }
}

/** Finds where runs of small members end, and leaves each run to the native parser. */
class SlicedJson {
  private at = 0;
  private values = 1;

  constructor(
    private readonly bytes: Buffer,
    private readonly limits: JsonLimits,
    private readonly sliceBytes: number,
  ) {}

  async parse(): Promise<unknown> {
    const { length } = this.bytes;
    if (length <= this.sliceBytes && this.endOfRun(0) === length) return parseExactJson(this.take(length));
    const value = await this.value(0);
    if (this.peek() !== undefined) throw new SyntaxError();
    return value;
  }

  private async value(depth: number): Promise<unknown> {
    const first = this.peek();
    if (first === QUOTE) return this.string();
    if (first === OPEN_ARRAY) return this.array(depth + 1);
    if (first === OPEN_OBJECT) return this.object(depth + 1);
    const word = /^[\w.+-]+/.exec(this.bytes.toString("latin1", this.at, this.at + LONGEST_NUMBER));
    if (!word) throw new SyntaxError();
    return this.items(this.at + word[0].length)[0];
  }

  private async array(depth: number): Promise<unknown[]> {
    const start = this.at;
    const array: unknown[] = [];
    for await (const end of this.runs(CLOSE_ARRAY, depth)) {
      const items = end === undefined ? [await this.value(depth)] : this.items(end);
      for (const item of items) array.push(item);
    }
    jsonSources.set(array, this.bytes.subarray(start, this.at));
    return array;
  }

  private async object(depth: number): Promise<object> {
    const start = this.at;
    const object = {};
    let keys = 0;
    for await (const end of this.runs(CLOSE_OBJECT, depth)) {
      const members = end === undefined ? [await this.member(depth)] : this.members(end);
      keys += members.length;
      if (keys > MOST_KEYS) throw tooManyKeys();
      for (const [name, value] of members) define(object, name, value);
    }
    jsonSources.set(object, this.bytes.subarray(start, this.at));
    return object;
  }

  /** Steps through an array or object from bracket to bracket. Yields each `endOfRun`, for the caller to read the run. */
  private async *runs(close: number, depth: number): AsyncGenerator<number | undefined> {
    this.at++;
    this.count(1, depth);
    if (this.skip(close)) return;
    while (true) {
      await setImmediate();
      this.peek();
      const end = this.endOfRun(depth);
      if (end === this.at) throw new SyntaxError();
      yield end;
      if (!this.skip(COMMA)) break;
      this.count(1, depth);
    }
    if (!this.skip(close)) throw new SyntaxError();
  }

  private members(end: number): [string, unknown][] {
    return Object.entries(parseExactJson(`{${this.take(end)}}`) as object);
  }

  private items(end: number): unknown[] {
    return parseExactJson(`[${this.take(end)}]`) as unknown[];
  }

  private async member(depth: number): Promise<[string, unknown]> {
    const name = await this.string();
    if (!this.skip(COLON)) throw new SyntaxError();
    return [name, await this.value(depth)];
  }

  private async string(): Promise<string> {
    if (!this.skip(QUOTE)) throw new SyntaxError();
    let text = "";
    while (true) {
      const end = this.endOfText();
      text += JSON.parse(`"${this.take(end)}"`);
      if (this.bytes[end] === QUOTE) break;
      await setImmediate();
    }
    this.skip(QUOTE);
    return text;
  }

  /** The end of a string's next slice, which is neither inside an escape nor inside a character. */
  private endOfText(): number {
    const { bytes } = this;
    const stop = this.at + this.sliceBytes;
    let end = this.at;
    while (end < bytes.length) {
      const byte = bytes[end]!;
      if (byte === QUOTE) return end;
      if (end >= stop && !continuesCharacter(byte)) return end;
      if (byte !== BACKSLASH) end++;
      else if (bytes[end + 1] === LETTER_U) end += UNICODE_ESCAPE_BYTES;
      else end += SHORT_ESCAPE_BYTES;
    }
    throw new SyntaxError();
  }

  /** The end of the last whole member in the next slice, or undefined when even the first goes on past it. */
  private endOfRun(depth: number): number | undefined {
    const { bytes } = this;
    const stop = Math.min(bytes.length, this.at + this.sliceBytes);
    let end: number | undefined;
    let valuesToEnd = 0;
    let values = 0;
    let level = 0;
    let deepest = 0;
    let index = this.at;
    for (; index < stop; index++) {
      const byte = bytes[index];
      if (byte === QUOTE) {
        index = closingQuote(bytes, index, stop);
      } else if (byte === COMMA) {
        if (level === 0) {
          end = index;
          valuesToEnd = values;
        }
        values++;
      } else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
        values++;
        level++;
        deepest = Math.max(deepest, level);
      } else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) {
        level--;
        if (level < 0) break;
      }
    }
    if (level < 0 || index === bytes.length) {
      end = index;
      valuesToEnd = values;
    }
    this.count(valuesToEnd, depth + deepest);
    return end;
  }

  /** Two bytes of JSON can take a hundred of memory, so a limit on bytes is not enough. */
  private count(values: number, depth: number): void {
    const { requestValues, requestDepth } = this.limits;
    this.values += values;
    if (this.values > requestValues)
      throw tooLarge("The request has too many values", "MAX_REQUEST_VALUES", requestValues);
    if (depth > requestDepth) throw tooLarge("The request is nested too deeply", "MAX_REQUEST_DEPTH", requestDepth);
  }

  private take(end: number): string {
    const text = this.bytes.toString("utf8", this.at, end);
    this.at = end;
    return text;
  }

  /** The next byte that is no space. */
  private peek(): number | undefined {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && isSpace(bytes[at])) at++;
    this.at = at;
    return bytes[at];
  }

  private skip(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }
}

/** Where the string that opens at `open` closes. At or past `stop` when it does not close before. */
function closingQuote(bytes: Buffer, open: number, stop: number): number {
  let index = open + 1;
  while (index < stop && bytes[index] !== QUOTE) {
    index += bytes[index] === BACKSLASH ? SHORT_ESCAPE_BYTES : 1;
  }
  return index;
}

function tooManyKeys(): HttpError {
  return new HttpError(413, "LIMIT_EXCEEDED", `An object in the request has more than ${MOST_KEYS} keys.`);
}

/** Assigning would give `__proto__` a meaning that it does not have in JSON. */
function define(object: object, name: string, value: unknown): void {
  Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
}
