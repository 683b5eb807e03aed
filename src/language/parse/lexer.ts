import { MarkerError } from "../fault.js";
import { isQuote, readString } from "./read-string.js";

export interface Lexeme {
  type: "name" | "number" | "string" | "raw-string" | "symbol" | "end";
  /** A symbol in its plain spelling, a name without escapes, or what stands between quotes. */
  text: string;
  start: number;
  end: number;
}

const SPACE = /(?:[\s\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069]|[<[][#!]--[^]{0,2000}?--[>\]])*/y;
const NUMBER = /\d+(?:\.\d+)?/y;
const TYPED_NUMBER = /\d+(?:\.\d+)?(?![\p{L}\p{N}_])/uy;
const NAME = /(?:[\p{L}\p{M}\p{N}_$@]|\\[-.:#])+/uy;
const TYPED_NAME = /[\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_\u00ad]|\u200c|\u200d|\\?[-\u2011](?=[\p{L}\p{N}_]))*/uy;
const WORD = /[A-Za-z_]\w*/y;
const SYMBOL =
  /&amp;&amp;|\\and|(?:&[lg]t;=?)|\\[lg]te?|-&gt;|\.\.(?:&lt;|[.<!*])?|\?\?|[=!<>+\-*/%]=|&&|\|\||\+\+|--|->|\/[>\]]|[^]/uy;
const TYPED_SYMBOL = /[–—−\u2011][>=]?|[→\uf0e0≤≥≠×]/y;
const SPELLINGS = new Map(
  Object.entries({
    "&&": "&amp;&amp; \\and &",
    "||": "|",
    lt: "&lt; \\lt",
    lte: "&lt;= \\lte ≤",
    gt: "&gt; \\gt",
    gte: "&gt;= \\gte ≥",
    "->": "-&gt; → \uf0e0",
    "..<": "..&lt; ..!",
    "!=": "≠",
    "*": "×",
  }).flatMap(([symbol, spellings]) => spellings.split(" ").map((spelling) => [spelling, symbol] as const)),
);

/** Reads the inside of a marker on demand, since only the parser knows where a marker ends. */
export class Lexer {
  private ahead: Lexeme | undefined;

  /** `typed` is true for text typed in Word, and false for a hand-edited .ftl. */
  constructor(
    readonly text: string,
    public position: number,
    readonly typed: boolean,
  ) {}

  peek(): Lexeme {
    this.ahead ??= this.read();
    return this.ahead;
  }

  next(): Lexeme {
    const lexeme = this.peek();
    this.moveTo(lexeme.end);
    return lexeme;
  }

  moveTo(position: number): void {
    this.position = position;
    this.ahead = undefined;
  }

  /** True when the next lexeme is this symbol or keyword. */
  sees(text: string): boolean {
    const next = this.peek();
    return next.text === text && (next.type === "symbol" || next.type === "name");
  }

  accept(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.next();
    return seen;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  name(what: string): string {
    if (this.peek().type !== "name") throw this.unexpected(what);
    return this.next().text;
  }

  /** The name of a built-in, which no hyphen continues: `xs?size-1` subtracts. */
  word(what: string): string {
    const { start } = this.peek();
    const word = this.match(WORD, start);
    if (!word) throw this.unexpected(what);
    this.moveTo(start + word.length);
    return word;
  }

  /** True when the next lexeme is a name and the one after it is this symbol. */
  seesNameBefore(symbol: string): boolean {
    const { type, end } = this.peek();
    return type === "name" && new Lexer(this.text, end, this.typed).sees(symbol);
  }

  unexpected(expected: string): MarkerError {
    const { type, start, end } = this.peek();
    const found = type === "end" ? "nothing" : `"${this.text.slice(start, Math.min(end, start + 30))}"`;
    return new MarkerError(`expected ${expected} but found ${found}`);
  }

  private match(pattern: RegExp, at: number): string {
    return search(pattern, this.text, at)?.[0] ?? "";
  }

  private read(): Lexeme {
    const { text, typed } = this;
    const start = this.position + this.match(SPACE, this.position).length;
    if (start >= text.length) return { type: "end", text: "", start, end: start };

    const raw = text[start] === "r" && isQuote(text[start + 1], typed);
    if (raw || isQuote(text[start], typed)) {
      const { body, end } = readString(text, raw ? start + 1 : start, typed, raw);
      return { type: raw ? "raw-string" : "string", text: body, start, end };
    }
    const digits = this.match(typed ? TYPED_NUMBER : NUMBER, start);
    if (digits) return { type: "number", text: digits, start, end: start + digits.length };
    const name = this.match(typed ? TYPED_NAME : NAME, start);
    if (name) {
      const spelled = name.replace(/[\\\u00ad]/g, "").replaceAll("\u2011", "-");
      return { type: "name", text: spelled, start, end: start + name.length };
    }
    const symbol = (typed && this.match(TYPED_SYMBOL, start)) || this.match(SYMBOL, start);
    const spelled = SPELLINGS.get(symbol) ?? (typed ? symbol.replace(/[–—−\u2011]/, "-") : symbol);
    return { type: "symbol", text: spelled, start, end: start + symbol.length };
  }
}

export function search(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}
