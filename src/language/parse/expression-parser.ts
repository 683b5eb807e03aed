import { didYouMean } from "../../errors/did-you-mean.js";
import { MarkerError } from "../fault.js";
import type { BinaryOperator, Expression } from "../syntax.js";
import { Lexer } from "./lexer.js";
import { knownBuiltin, makeBuiltin } from "./make-builtin.js";
import { makeCall } from "./make-call.js";
import { unescapeString } from "./read-string.js";

/** What a `>` outside parentheses is: an operator, the tag's end, or an operator where it looks like one. */
export type Greater = "operator" | "end" | "guess";

type Operators = ReadonlyMap<string, BinaryOperator>;

const operators = (spellings: Record<string, BinaryOperator>): Operators => new Map(Object.entries(spellings));
const OR = operators({ "||": "||" });
const AND = operators({ "&&": "&&" });
const EQUALITY = operators({ "==": "==", "=": "==", "!=": "!=" });
const ORDER = operators({ "<": "<", lt: "<", "<=": "<=", lte: "<=", ">": ">", gt: ">", ">=": ">=", gte: ">=" });
const SUM = operators({ "+": "+", "-": "-" });
const PRODUCT = operators({ "*": "*", "/": "/", "%": "%" });
const RANGE_ENDS = { "..": "inclusive", "..<": "exclusive", "..*": "length" } as const;
const KEYWORDS = new Set(["as", "in", "using", "lt", "lte", "gt", "gte"]);
const OPENERS = new Set(["(", "[", "{", "-", "+", "!"]);
const SPECIALS = ["now", "locale", "lang"];
const TAKE_PATTERN = new Set(["string", "date", "time", "datetime"]);
// Later stages walk an expression recursively, so its height must stay well within the stack.
const MOST_HEIGHT = 400;
const HEIGHT_OF_NESTING = 4;

export class ExpressionParser {
  constructor(
    private readonly lexer: Lexer,
    private greater: Greater = "operator",
    private height = 0,
  ) {}

  expression(): Expression {
    const height = this.height;
    this.grow(HEIGHT_OF_NESTING);
    const equality = (): Expression => this.pair(EQUALITY, () => this.pair(ORDER, () => this.range()));
    const expression = this.chain(OR, () => this.chain(AND, equality));
    this.height = height;
    return expression;
  }

  startsExpression(): boolean {
    const { type, text, end } = this.lexer.peek();
    if (type === "symbol") return OPENERS.has(text) || (text === "." && this.lexer.text.startsWith("now", end));
    return type === "name" ? !KEYWORDS.has(text) : type !== "end";
  }

  private grow(levels = 1): void {
    this.height += levels;
    if (this.height > MOST_HEIGHT) throw new MarkerError("the expression is too long or too deeply nested");
  }

  private operator(among: Operators): BinaryOperator | undefined {
    const { text, start, end } = this.lexer.peek();
    const operator = among.get(text);
    if (!operator || !this.lexer.sees(text)) return undefined;
    if (text[0] === ">" && this.greater !== "operator") {
      const source = this.lexer.text;
      const looksLikeOne = text === ">=" || /\s/.test(source[start - 1]!) || /^\s?\d/.test(source.slice(end, end + 2));
      if (this.greater === "end" || !looksLikeOne) return undefined;
    }
    this.lexer.next();
    this.grow();
    return operator;
  }

  private chain(among: Operators, operand: () => Expression): Expression {
    let left = operand();
    for (let operator = this.operator(among); operator; operator = this.operator(among)) {
      left = { type: "binary", operator, left, right: operand() };
    }
    return left;
  }

  private pair(among: Operators, operand: () => Expression): Expression {
    const left = operand();
    const operator = this.operator(among);
    if (!operator) return left;
    const right = operand();
    // It would otherwise become a field named "null".
    if (right.type === "variable" && right.name === "null")
      throw new MarkerError("there is no null; test a value with ??");
    return { type: "binary", operator, left, right };
  }

  private range(): Expression {
    const sum = (): Expression => this.chain(SUM, () => this.chain(PRODUCT, () => this.unary()));
    const from = sum();
    for (const [symbol, end] of Object.entries(RANGE_ENDS)) {
      if (!this.lexer.accept(symbol)) continue;
      if (end === "inclusive" && !this.startsExpression()) return { type: "range", from, end };
      return { type: "range", from, to: sum(), end };
    }
    return from;
  }

  private unary(): Expression {
    const height = this.height;
    const operator = (["!", "-", "+"] as const).find((symbol) => this.lexer.accept(symbol));
    if (operator) this.grow();
    const expression: Expression = operator ? { type: "unary", operator, operand: this.unary() } : this.postfix();
    this.height = height;
    return expression;
  }

  private postfix(): Expression {
    const { lexer } = this;
    for (let target = this.primary(); ; this.grow()) {
      if (lexer.accept(".")) target = this.member(target, lexer.name("a name after the dot"));
      else if (lexer.accept("[")) target = this.index(target);
      else if (lexer.accept("??")) target = { type: "exists", target };
      else if (lexer.accept("?")) target = this.builtin(target);
      else if (lexer.accept("!")) target = this.withDefault(target);
      else if (lexer.accept("("))
        target = makeCall(
          target,
          this.separated(")", () => this.expression()),
          lexer.typed,
        );
      else return target;
    }
  }

  // As in FreeMarker, the fallback reaches as far as it can: `x!1 + 2` is `x!(1 + 2)`.
  private withDefault(target: Expression): Expression {
    if (!this.startsExpression()) return { type: "default", target };
    return { type: "default", target, fallback: this.expression() };
  }

  private member(target: Expression, name: string): Expression {
    // `?string.currency` and `?string["0.0"]` are other spellings of an argument.
    if (target.type === "builtin" && TAKE_PATTERN.has(target.name) && target.args.length === 0) {
      return { ...target, args: [{ type: "string", value: name }] };
    }
    return { type: "member", target, name };
  }

  private index(target: Expression): Expression {
    if (this.lexer.accept("]")) return { type: "each", target };
    const index = this.enclosed("]", () => this.expression());
    return index.type === "string" ? this.member(target, index.value) : { type: "index", target, index };
  }

  private builtin(target: Expression): Expression {
    const name = knownBuiltin(this.lexer.word("the name of a built-in"));
    const args = this.lexer.accept("(") ? this.separated(")", () => this.argument()) : [];
    const [pattern] = args;
    if (this.lexer.typed && TAKE_PATTERN.has(name) && args.length === 1 && pattern?.type === "string") {
      // In a number or date pattern, Word's curly apostrophes quote text as straight ones do.
      pattern.value = pattern.value.replace(/[‘’‚]/g, "'");
    }
    return makeBuiltin(target, name, args);
  }

  private argument(): Expression {
    const { lexer } = this;
    const start = lexer.position;
    const parenthesized = lexer.accept("(");
    if (lexer.peek().type === "name") {
      const parameter = lexer.next().text;
      if ((!parenthesized || lexer.accept(")")) && lexer.accept("->")) {
        return { type: "lambda", parameter, body: this.expression() };
      }
    }
    lexer.moveTo(start);
    return this.expression();
  }

  private primary(): Expression {
    const { lexer } = this;
    if (lexer.accept("(")) return { type: "group", inner: this.enclosed(")", () => this.expression()) };
    if (lexer.accept("[")) return { type: "list", items: this.separated("]", () => this.expression()) };
    if (lexer.accept("{")) return { type: "hash", entries: this.separated("}", () => this.entry()) };
    if (lexer.accept(".")) return this.special();
    const { type, text } = lexer.peek();
    if (type === "symbol" || type === "end") throw lexer.unexpected("a value");
    lexer.next();
    if (type === "number") return { type: "number", digits: text };
    if (type === "raw-string") return { type: "string", value: text };
    if (type === "string") return this.interpolated(text);
    if (text === "true" || text === "false") return { type: "boolean", value: text === "true" };
    return { type: "variable", name: text };
  }

  private special(): Expression {
    const name = this.lexer.name("a name after the dot");
    if (SPECIALS.includes(name)) return { type: "special", name };
    throw new MarkerError(`.${name} is not a known special variable.${didYouMean(name, SPECIALS)}`);
  }

  private entry(): { name: string; value: Expression } {
    const key = this.primary();
    if (key.type !== "string") throw new MarkerError("a key must be text in quotes");
    this.lexer.expect(":");
    return { name: key.value, value: this.expression() };
  }

  /** `"Dear ${name}"` is `"Dear " + name`. */
  private interpolated(body: string): Expression {
    const value = unescapeString(body);
    if (!body.includes("${")) return { type: "string", value };
    const parts: Expression[] = [];
    let from = 0;
    for (let at = value.indexOf("${"); at >= 0; at = value.indexOf("${", from)) {
      this.grow(2);
      const lexer = new Lexer(value, at + 2, this.lexer.typed);
      const inner = new ExpressionParser(lexer, "operator", this.height).expression();
      lexer.expect("}");
      parts.push({ type: "string", value: value.slice(from, at) }, { type: "group", inner });
      from = lexer.position;
    }
    parts.push({ type: "string", value: value.slice(from) });
    return { type: "group", inner: parts.reduce((left, right) => ({ type: "binary", operator: "+", left, right })) };
  }

  private enclosed<Result>(closer: string, read: () => Result): Result {
    const outer = this.greater;
    this.greater = "operator";
    const result = read();
    this.greater = outer;
    this.lexer.expect(closer);
    return result;
  }

  private separated<Item>(closer: string, read: () => Item): Item[] {
    return this.enclosed(closer, () => {
      const items: Item[] = [];
      if (this.lexer.sees(closer)) return items;
      do items.push(read());
      while (this.lexer.accept(","));
      return items;
    });
  }
}
