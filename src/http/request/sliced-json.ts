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
const LONGEST_NUMBER = 4096;
// Listing the keys of one object cannot be done in slices.
const MOST_KEYS = 50_000;

const isSpace = (byte?: number): boolean => byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;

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
    if (first === OPEN_ARRAY || first === OPEN_OBJECT) return this.container(first === OPEN_ARRAY, depth + 1);
    const word = /^[\w.+-]+/.exec(this.bytes.toString("latin1", this.at, this.at + LONGEST_NUMBER));
    if (!word) throw new SyntaxError();
    return this.items(this.at + word[0].length)[0];
  }

  private async container(isArray: boolean, depth: number): Promise<unknown> {
    const items: unknown[] = [];
    const members: Record<string, unknown> = {};
    const close = isArray ? CLOSE_ARRAY : CLOSE_OBJECT;
    const start = this.at++;
    let keys = 0;
    this.count(1, depth);
    if (this.peek() !== close) {
      do {
        await setImmediate();
        this.peek();
        const end = this.endOfRun(depth);
        if (end === this.at) throw new SyntaxError();
        if (isArray) {
          const run = end < 0 ? [await this.value(depth)] : this.items(end);
          for (const item of run) items.push(item);
        } else {
          const run = end < 0 ? [await this.member(depth)] : Object.entries(parseExactJson(`{${this.take(end)}}`)!);
          if ((keys += run.length) > MOST_KEYS) throw tooManyKeys();
          for (const [name, value] of run) define(members, name, value);
        }
        if (this.peek() === COMMA) this.count(1, depth);
      } while (this.skip(COMMA));
    }
    if (!this.skip(close)) throw new SyntaxError();
    const container = isArray ? items : members;
    jsonSources.set(container, this.bytes.subarray(start, this.at));
    return container;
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
    const { bytes } = this;
    for (let text = ""; ; await setImmediate()) {
      let end = this.at;
      const stop = end + this.sliceBytes;
      // A slice ends neither inside an escape nor inside a character.
      while (end < bytes.length && bytes[end] !== QUOTE && (end < stop || (bytes[end]! & 0xc0) === 0x80)) {
        end += bytes[end] !== BACKSLASH ? 1 : bytes[end + 1] === LETTER_U ? 6 : 2;
      }
      if (end >= bytes.length) throw new SyntaxError();
      text += JSON.parse(`"${this.take(end)}"`);
      if (bytes[end] === QUOTE && this.skip(QUOTE)) return text;
    }
  }

  /** The end of the last whole member in the next slice, or -1 when even the first goes on past it. */
  private endOfRun(depth: number): number {
    const { bytes } = this;
    const stop = Math.min(bytes.length, this.at + this.sliceBytes);
    let [end, valuesToEnd, values, level, deepest] = [-1, 0, 0, 0, 0];
    let index = this.at;
    for (; index < stop; index++) {
      const byte = bytes[index];
      if (byte === QUOTE) {
        for (index++; index < stop && bytes[index] !== QUOTE; index++) if (bytes[index] === BACKSLASH) index++;
      } else if (byte === COMMA) {
        if (level === 0) [end, valuesToEnd] = [index, values];
        values++;
      } else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
        values++;
        deepest = Math.max(deepest, ++level);
      } else if ((byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && level-- === 0) {
        break;
      }
    }
    if (level < 0 || index === bytes.length) [end, valuesToEnd] = [index, values];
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

function tooManyKeys(): HttpError {
  return new HttpError(413, "LIMIT_EXCEEDED", `An object in the request has more than ${MOST_KEYS} keys.`);
}

/** Assigning would give `__proto__` a meaning that it does not have in JSON. */
function define(object: object, name: string, value: unknown): void {
  Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
}
