import { binary, literal, not, NotCarried, typedCall, type Expression } from "../model.js";

/** `script` is what JavaScript, Angular, Spring and Velocity expressions share. */
export type Grammar = "script" | "jinja";

const TOKEN =
  /\s*(["“”„](?:\\.|[^"“”\\])*["“”]|['‘’](?:\\.|[^'‘’\\])*['‘’]|`[^`]*`|\d+(?:\.\d+)?|[\p{L}_$#][\p{L}\p{M}\p{N}_$]*|[=!]==?|[<>]=|=>|&&|\|\||\?[.?]|\/\/|\S)/gsu;
const NAME = /^[\p{L}_$#]/u;
const CONSTANTS = new Map<string, boolean | null>([
  ...["true", "True"].map((word) => [word, true] as const),
  ...["false", "False"].map((word) => [word, false] as const),
  ...["null", "undefined", "None", "none"].map((word) => [word, null] as const),
]);
const SYNONYMS = new Map(
  Object.entries({ or: "||", and: "&&", "===": "==", "!==": "!=", eq: "==", ne: "!=", gt: ">", lt: "<" }),
);
/** From the loosest to the tightest. */
const LEVELS = [["||", "??"], ["&&"], ["==", "!=", "<", "<=", ">", ">=", "in"], ["+", "-", "~"], ["*", "/", "//", "%"]];
const COMPARISONS = 2;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r" };

/** Reads an expression. Nothing of it is ever run. */
export function parseExpression(text: string, grammar: Grammar = "script"): Expression {
  return new Parser(text, grammar === "jinja").whole();
}

class Parser {
  readonly #tokens: string[];
  #at = 0;

  constructor(
    text: string,
    private readonly isJinja: boolean,
  ) {
    this.#tokens = [...text.trim().matchAll(TOKEN)].map((match) => match[1]!);
  }

  whole(): Expression {
    const result = this.#piped();
    if (this.#peek() !== "") this.#fail();
    return result;
  }

  #peek(ahead = 0): string {
    return this.#tokens[this.#at + ahead] ?? "";
  }

  #take(...tokens: string[]): boolean {
    if (tokens.some((token, ahead) => this.#peek(ahead) !== token)) return false;
    this.#at += tokens.length;
    return true;
  }

  #expect(token: string): void {
    if (!this.#take(token)) this.#fail();
  }

  #fail(): never {
    throw new NotCarried(this.#peek() ? `its code cannot be read at ${this.#peek()}` : "its code ends too early");
  }

  #name(): string {
    if (!NAME.test(this.#peek())) this.#fail();
    return this.#tokens[this.#at++]!;
  }

  /** Angular's filters bind loosest of all, and take their arguments after colons. */
  #piped(): Expression {
    let result = this.#choice();
    while (this.#take("|")) {
      const name = this.#name();
      const args = [result];
      while (this.#take(":")) args.push(this.#operation(0));
      result = typedCall(name, args);
    }
    return result;
  }

  #choice(): Expression {
    const first = this.#operation(0);
    if (this.isJinja && this.#take("if")) {
      const test = this.#operation(0);
      return { type: "choice", test, yes: first, no: this.#take("else") ? this.#choice() : literal("") };
    }
    if (!this.#take("?")) return first;
    if (this.#take(":")) return binary("||", first, this.#choice());
    const yes = this.#choice();
    this.#expect(":");
    return { type: "choice", test: first, yes, no: this.#choice() };
  }

  #operation(level: number): Expression {
    const operators = LEVELS[level];
    if (!operators) return this.#unary();
    if (level === COMPARISONS && this.#take("not")) return not(this.#operation(level));
    let left = this.#operation(level + 1);
    for (;;) {
      const isNegated = level === COMPARISONS && this.#peek(1) === "in" && this.#take("not");
      const operator = SYNONYMS.get(this.#peek()) ?? this.#peek();
      if (!operators.includes(operator)) return left;
      this.#at++;
      left = binary(operator, left, this.#operation(level + 1));
      if (isNegated) left = not(left);
    }
  }

  #unary(): Expression {
    if (this.#take("!")) return not(this.#unary());
    if (!this.#take("-")) return this.#suffixed(this.#primary());
    const of = this.#unary();
    return of.type === "literal" && typeof of.value === "number" ? literal(-of.value) : binary("-", literal(0), of);
  }

  #suffixed(start: Expression): Expression {
    for (let of = start; ;) {
      if (this.#take("[") || this.#take("?.", "[")) of = this.#indexed(of);
      else if (this.#take(".") || this.#take("?.")) of = this.#member(of);
      else if (this.isJinja && this.#take("|")) of = typedCall(this.#name(), [of, ...(this.#arguments() ?? [])]);
      else if (this.isJinja && this.#take("is", "not")) of = not(typedCall(`is ${this.#name().toLowerCase()}`, [of]));
      else if (this.isJinja && this.#take("is")) of = typedCall(`is ${this.#name().toLowerCase()}`, [of]);
      else return of;
    }
  }

  #member(of: Expression): Expression {
    if (/^\d+$/.test(this.#peek())) return { type: "index", of, index: this.#primary() };
    const name = this.#name();
    const args = this.#arguments();
    return args ? typedCall(name, [of, ...args], true) : { type: "member", of, name };
  }

  #indexed(of: Expression): Expression {
    const from = this.#peek() === ":" ? undefined : this.#choice();
    if (from && this.#take("]")) {
      const isKey = from.type === "literal" && typeof from.value === "string";
      return isKey ? { type: "member", of, name: String(from.value) } : { type: "index", of, index: from };
    }
    this.#expect(":");
    const to = this.#peek() === "]" ? undefined : this.#choice();
    this.#expect("]");
    return { type: "slice", of, from, to };
  }

  #arguments(): Expression[] | undefined {
    return this.#take("(") ? this.#items(")") : undefined;
  }

  #items(end: string): Expression[] {
    const items: Expression[] = [];
    while (!this.#take(end)) {
      items.push(this.#item());
      if (this.#peek() !== end) this.#expect(",");
    }
    return items;
  }

  #item(): Expression {
    const [first, second] = [this.#peek(), this.#peek(1)];
    if (this.#take(first, "=")) return { type: "named", name: first, value: this.#choice() };
    if (this.#take(first, "=>")) return { type: "lambda", parameter: first, body: this.#choice() };
    if (this.#take("(", second, ")", "=>")) return { type: "lambda", parameter: second, body: this.#choice() };
    return this.#piped();
  }

  #primary(): Expression {
    if (this.#take("[")) return { type: "list", items: this.#items("]") };
    if (this.#take("(")) {
      const items = this.#items(")");
      return items.length === 1 ? items[0]! : { type: "list", items };
    }
    const token = this.#peek();
    if (!/^(?:\d|["“”„'‘’`].)/s.test(token)) {
      const name = this.#name();
      if (CONSTANTS.has(name)) return literal(CONSTANTS.get(name)!);
      const args = this.#arguments();
      return args ? typedCall(name, args) : { type: "name", name };
    }
    this.#at++;
    if (/^\d/.test(token)) return literal(Number(token));
    if (!token.startsWith("`")) return literal(unescaped(token.slice(1, -1)));
    const pieces = token.slice(1, -1).split(/\$\{([^{}]*)\}/);
    return pieces
      .map((piece, index) => (index % 2 ? parseExpression(piece) : literal(unescaped(piece))))
      .reduce((left, right) => binary("~", left, right));
  }
}

function unescaped(text: string): string {
  return text.replace(/\\(?:u([\da-f]{4})|(.))/gis, (_, code: string | undefined, character: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[character] ?? character),
  );
}

/** Replaces the parts of an expression for which `replace` returns something, outermost first. */
export function substitute(expression: Expression, replace: (part: Expression) => Expression | undefined): Expression {
  const inner = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(inner);
    return typeof value === "object" && value !== null ? substitute(value as Expression, replace) : value;
  };
  const members = (): [string, unknown][] => Object.entries(expression).map(([key, value]) => [key, inner(value)]);
  return replace(expression) ?? (Object.fromEntries(members()) as Expression);
}

/** Reads `a.b-c.0`, where a hyphen is part of a name. Undefined for anything else. */
export function parsePath(text: string): Expression | undefined {
  if (!/^[\p{L}_][\p{L}\p{M}\p{N}_]*(?:[-.][\p{L}\p{M}\p{N}_]+)*$/u.test(text) || CONSTANTS.has(text)) return undefined;
  const [name, ...steps] = text.split(".");
  return descend({ type: "name", name: name! }, steps);
}

export function descend(start: Expression, steps: readonly string[]): Expression {
  return steps.reduce<Expression>(
    (of, name) =>
      /^\d+$/.test(name) ? { type: "index", of, index: literal(Number(name)) } : { type: "member", of, name },
    start,
  );
}
