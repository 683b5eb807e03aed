import { FILTERS, quote, TESTS } from "../expressions/filters.js";
import { call, NotCarried, type Expression } from "../model.js";
import { isRecord, type Scopes, type Value } from "./scopes.js";

type Of<Type extends Expression["type"]> = Extract<Expression, { type: Type }>;

const ORDERINGS: Record<string, string> = { "<": "lt", "<=": "lte", ">": "gt", ">=": "gte" };
const COMPARISONS = new Set(["==", "!=", "in", ...Object.keys(ORDERINGS)]);
const LONGEST_CODE = 10_000;

const computed = (code: string): Value => ({ code, samples: [] });
/** Parentheses make `!`, `??` and `?truthy` cover every step of a path. */
export const covered = (code: string): string => (/^[\p{L}\p{N}_]+$/u.test(code) ? code : `(${code})`);

function isTest(expression: Expression): boolean {
  if (expression.type === "call") return TESTS.test(expression.name);
  if (expression.type === "literal") return typeof expression.value === "boolean";
  if (expression.type === "turn") return /^(is|has)_/.test(expression.builtin);
  return expression.type === "not" || (expression.type === "binary" && COMPARISONS.has(expression.operator));
}

/** Writes expressions in docgate's language. As in the other engines, a missing value is no failure. */
export class ExpressionWriter {
  constructor(
    private readonly scopes: Scopes,
    private readonly ownFilters: ReadonlyMap<string, string>,
    private readonly engineFilters: readonly string[],
    private readonly note: (text: string) => void,
  ) {}

  /** All that a path may mean, innermost first. Any other expression has one meaning. */
  meanings(expression: Expression): Value[] {
    const { key } = expression;
    if (key !== undefined && this.scopes.hasKey(key)) {
      if (!key.includes(".")) return this.scopes.lookUp(key);
      throw new NotCarried(`the sample has the key "${key}", and a dot in docgate steps into an object`);
    }
    if (expression.type === "name") return this.scopes.lookUp(expression.name);
    if (expression.type !== "member") return [this.#other(expression)];
    const holders = this.meanings(expression.of);
    if (expression.name === "length" && !holders[0]!.samples.some(isRecord) && !this.#isObject(holders[0]!))
      return [this.#call({ type: "call", name: "length", args: [expression.of] })];
    return holders.map((holder) => this.scopes.member(holder, expression.name));
  }

  value(expression: Expression): Value {
    const meanings = this.meanings(expression);
    const first = meanings[0]!;
    if (first.code === "") throw new NotCarried("it stands for the whole data, which has no name in docgate");
    if (first.code.length > LONGEST_CODE) throw new NotCarried("it is too long to translate");
    if (first.path) this.scopes.uses.computed.add(first.path);
    if (meanings.length === 1) return first;
    const code = meanings.map(({ code }) => code).reduceRight((outer, inner) => `((${inner})!${outer})`);
    return { code, samples: meanings.flatMap(({ samples }) => samples) };
  }

  condition(expression: Expression): string {
    if (expression.type === "binary" && ["&&", "||"].includes(expression.operator))
      return `(${this.condition(expression.left)} ${expression.operator} ${this.condition(expression.right)})`;
    const code = this.#code(expression);
    return isTest(expression) ? code : `${covered(code)}?truthy`;
  }

  #code(expression: Expression): string {
    return this.value(expression).code;
  }

  #isList({ path = "", samples }: Value): boolean {
    return samples.some(Array.isArray) || this.scopes.uses.lists.has(path);
  }

  #isText(value: Value): boolean {
    if (value.samples.some((sample) => typeof sample === "string")) return true;
    return value.path !== undefined && this.scopes.uses.printed.has(value.path) && !this.#isList(value);
  }

  #isObject({ path }: Value): boolean {
    return path !== undefined && this.scopes.uses.objects.has(path);
  }

  #other(expression: Exclude<Expression, Of<"name" | "member">>): Value {
    switch (expression.type) {
      case "literal": {
        const value = expression.value ?? "";
        if (typeof value === "string") return { code: quote(value), samples: [value] };
        return computed(typeof value === "number" && value < 0 ? `(${value})` : String(value));
      }
      case "context":
        return this.scopes.context(expression.up);
      case "now":
        return computed(".now");
      case "turn":
        return computed(`${this.scopes.loop.code}?${expression.builtin}`);
      case "index":
        return this.#index(expression);
      case "slice":
        return this.#slice(expression);
      case "call":
        return this.#call(expression);
      case "list":
        return { code: `[${expression.items.map((item) => this.#code(item)).join(", ")}]`, samples: [[]] };
      case "not":
        return computed(`(!${this.condition(expression.of)})`);
      case "binary":
        return this.#binary(expression);
      case "choice":
        return computed(
          `${this.condition(expression.test)}?then(${this.#code(expression.yes)}, ${this.#code(expression.no)})`,
        );
      case "named":
      case "lambda":
        throw new NotCarried("a named argument or a function has no translation in this place");
    }
  }

  #index({ of, index }: Of<"index">): Value {
    const list = this.value(of);
    if (index.type !== "literal") return computed(`${list.code}[${this.#code(index)}]`);
    if (list.samples.some((sample) => typeof sample === "string"))
      return computed(`${list.code}?string[${index.value}]`);
    return this.scopes.item(list, index.value === -1 ? `${list.code}?last` : `${list.code}[${this.#code(index)}]`);
  }

  #slice({ of, from, to }: Of<"slice">): Value {
    if ([from, to].some((bound) => bound?.type === "literal" && Number(bound.value) < 0))
      throw new NotCarried("a slice cannot count from the end");
    const whole = this.value(of);
    const start = from ? this.#code(from) : "0";
    const length = to && (from ? `*(${this.#code(to)} - ${start})` : `*${this.#code(to)}`);
    // Unless it is plainly a list, docgate takes what is sliced for text.
    const code = this.#isList(whole) ? `(${covered(whole.code)}![])` : whole.code;
    return { ...whole, code: `${code}[${start}..${length ?? ""}]` };
  }

  #call({ name, args, isMethod, isTyped }: Of<"call">): Value {
    const [first] = args;
    if (!first) {
      this.note(`the data changes: send the result of ${name}() as ${name}`);
      return this.scopes.member(this.scopes.context(Infinity), name);
    }
    const target = this.value(first);
    const code = (index: number): string => (index === 0 ? target.code : this.#argument(name, target, args[index]));
    const own = this.ownFilters.get(name);
    if (own !== undefined) return computed(target.code + own.replace(/\$(\d)/g, (_, index) => code(Number(index))));
    const filter = FILTERS.get(name);
    if (filter && args.length - 1 <= filter.most) {
      if (isTyped && !this.engineFilters.includes(name))
        this.note(`${name} is translated by its name alone. Check that the marker does the same`);
      const [isText, isList] = [this.#isText(target), this.#isList(target)];
      const written = filter.write({ given: args, code, isText, isList, note: this.note });
      if (/^(first|last)$/.test(name) && !this.#isText(target)) return this.scopes.item(target, written);
      return /^(filter|sort|sortBy|reverse)$/.test(name) ? { ...target, code: written } : computed(written);
    }
    const [, key, fallback] = args;
    if (isMethod && name === "get" && key?.type === "literal") {
      const found: Expression =
        typeof key.value === "string"
          ? { type: "member", of: first, name: key.value }
          : { type: "index", of: first, index: key };
      return this.value(fallback ? call("default", found, fallback) : found);
    }
    const field = isMethod ? this.#resultField(target, name, args.slice(1)) : undefined;
    if (!field) throw new NotCarried(`${name} has no translation. Type a marker that does the same in its place`);
    this.note(`the data changes: send the result of ${name}(${args.length > 1 ? "…" : ""}) as ${field.path}`);
    return field;
  }

  /** The field that takes the result of the application's own method, if it has one result for each target. */
  #resultField(target: Value, method: string, args: readonly Expression[]): Value | undefined {
    const { path } = target;
    if (!path || (args.length > 0 && !this.#isObject(target) && !target.samples.some(isRecord))) return undefined;
    const words = args.map((argument) => this.#wordFor(argument.type === "named" ? argument.value : argument, path));
    if (words.includes(undefined)) return undefined;
    const name = [method, ...words].join("_").replace(/[^\p{L}\p{N}]+/gu, "_");
    // A list has no fields of its own, so the result goes beside it.
    if (this.scopes.uses.lists.has(path))
      return { code: `${target.code}_${name}`, path: `${path}_${name}`, samples: [] };
    return this.scopes.member(target, name);
  }

  /** Undefined for an argument that is computed, or varies within the target. */
  #wordFor(argument: Expression, target: string): string | undefined {
    if (argument.type === "literal") return String(argument.value);
    const path = argument.type === "name" || argument.type === "member" ? this.value(argument).path : undefined;
    return path && target.startsWith(path.slice(0, path.lastIndexOf("]") + 1)) ? path.split(".").at(-1) : undefined;
  }

  #argument(filter: string, target: Value, argument: Expression | undefined): string {
    if (!argument) throw new NotCarried(`${filter} lacks an argument`);
    if (argument.type !== "lambda") return this.#code(argument);
    const variable = argument.parameter.replace(/^\$/, "");
    this.scopes.open.push({ item: this.scopes.item(target, variable), name: argument.parameter, isLoop: false });
    try {
      return `${variable} -> ${filter === "filter" ? this.condition(argument.body) : this.#code(argument.body)}`;
    } finally {
      this.scopes.open.pop();
    }
  }

  #binary({ operator, left, right }: Of<"binary">): Value {
    if (operator === "%" && left.type === "literal" && typeof left.value === "string")
      return this.value(call("format", left, right));
    if (operator === "in") return this.value(call("contains", right, left));
    if (COMPARISONS.has(operator)) return computed(this.#comparison(operator, left, right));
    const [first, second] = [this.value(left), this.value(right)];
    if (operator === "??") return computed(`((${first.code})!${second.code})`);
    if (operator === "||") return computed(`${this.condition(left)}?then(${first.code}, ${second.code})`);
    if (operator === "&&") return computed(`${this.condition(left)}?then(${second.code}, ${first.code})`);
    if (operator === "//") return computed(`(${first.code} / ${second.code})?floor`);
    const hasText = [...first.samples, ...second.samples].some((sample) => typeof sample === "string");
    if (operator !== "~" && !(operator === "+" && hasText))
      return computed(`(${first.code} ${operator} ${second.code})`);
    const text = ({ code }: Value): string => (/^"|^\(.* \+ .*\)$/.test(code) ? code : `((${code})!"")?string`);
    return { code: `(${text(first)} + ${text(second)})`, samples: [""] };
  }

  #comparison(operator: string, left: Expression, right: Expression): string {
    if (operator === "!=") return `(!${this.#comparison("==", left, right)})`;
    const sides = [left, right];
    const constants = sides.flatMap((side) => (side.type === "literal" ? [side.value] : []));
    const variables = sides.filter(({ type }) => type !== "literal").map((side) => this.#code(side));
    if (operator === "==" && constants.includes(null) && variables[0]) return `(!${covered(variables[0])}??)`;
    const [first, second] = sides.map((side) => this.#code(side));
    if (operator === "==" && constants.includes("") && variables[0]) return `(!${covered(variables[0])}?has_content)`;
    const guards = variables.filter((code) => !/\?(size|length|index|counter)$/.test(code));
    const tests = [
      ...guards.map((code) => `${covered(code)}??`),
      `${first} ${ORDERINGS[operator] ?? operator} ${second}`,
    ];
    return `(${tests.join(" && ")})`;
  }
}
