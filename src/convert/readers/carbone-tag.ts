import { descend } from "../expressions/parse.js";
import { binary, call, literal, not, NotCarried, type Expression } from "../model.js";

/** A list that a tag's path goes through with `[i]` or `[i+1]`. */
export interface Iteration {
  /** The same in all tags of one loop, and the name of its item. */
  key: string;
  list: Expression;
  isNext: boolean;
}

export interface Path {
  value: Expression;
  iterations: Iteration[];
}

/** What a tag's formatters come to. */
export type Outcome =
  | { type: "print"; value: Expression; as?: "rich" }
  | { type: "begin"; test: Expression }
  | { type: "keep"; test: Expression; unit: string };

/** docgate's data is an object, so a list that was the whole data gets this name. */
export const ROOT_LIST = "items";

const ORDERINGS = new Map(Object.entries({ ifGT: ">", ifGTE: ">=", ifLT: "<", ifLTE: "<=" }));
const NUMBER = /^-?\d+(\.\d+)?$/;
const unquoted = (text: string): string => text.replace(/^['‘’"“”](.*)['‘’"“”]$/s, "$1");

/** Splits at a sign that is outside quotes and brackets. */
export function splitOutside(text: string, sign: string): string[] {
  const pieces = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/['‘’][^'‘’]*['‘’]|[^]/g)) {
    if (token === "(" || token === "[") depth++;
    if (token === ")" || token === "]") depth--;
    if (token === sign && depth === 0) pieces.push("");
    else pieces[pieces.length - 1] += token;
  }
  return pieces.map((piece) => piece.trim());
}

/** Carbone compares loosely, so that 4 equals "4". */
const equals = (value: Expression, other: Expression): Expression =>
  binary("==", call("string", value), other.type === "literal" ? literal(String(other.value)) : call("string", other));

function narrowed(list: Expression, term: string): Expression {
  const [, name, operator, operand] = /^([\p{L}\w.]+)\s*(?:(!=|[<>]=?|==?)\s*(.+))?$/su.exec(term) ?? [];
  if (!name || name === "i") throw new NotCarried(`[${term}] has no translation`);
  if (!operator) return call("sortBy", list, literal(name));
  const field = descend({ type: "name", name: "each" }, name.split("."));
  const text = unquoted(operand!);
  const other = literal(NUMBER.test(text) ? Number(text) : text);
  const test = /^[<>]/.test(operator) ? binary(operator, field, other) : equals(field, other);
  return call("filter", list, { type: "lambda", parameter: "each", body: operator === "!=" ? not(test) : test });
}

export function readPath(text: string): Path {
  const [root, ...steps] =
    text
      .match(/\[[^\]]*\]|[^.[\]]+/g)
      ?.map((each) => each.trim())
      .filter(Boolean) ?? [];
  if (root === "c" && steps.join() === "now") return { value: { type: "now" }, iterations: [] };
  if (root !== "d") throw new NotCarried("only d. is data in docgate. Send this value with the data");
  const iterations: Iteration[] = [];
  let value: Expression = { type: "context", up: Infinity };
  let key = "d";
  for (const step of steps[0]?.startsWith("[") ? [ROOT_LIST, ...steps] : steps) {
    if (!step.startsWith("[")) {
      value = { type: "member", of: value, name: step.replace(/\s/g, "") };
      key += `.${step}`;
      continue;
    }
    const terms = splitOutside(step.slice(1, -1), ",");
    const isNext = terms.some((term) => /\+\s*1$/.test(term));
    const own = terms.map((term) => term.replace(/\s*\+\s*1$/, ""));
    const [, index] = /^(?:i\s*=\s*)?(\d+|-1)$/.exec(own.join()) ?? [];
    const list: Expression = index ? value : own.filter((term) => term !== "i").reduce(narrowed, value);
    if (own.includes("i")) {
      key += "[]";
      iterations.push({ key, list, isNext });
      value = { type: "name", name: key };
    } else {
      key += step;
      value = { type: "index", of: list, index: literal(Number(index ?? 0)) };
    }
  }
  return { value, iterations };
}

/** An argument that starts with a dot is a path from the tag's own, and each further dot goes up one step. */
function readArgument(text: string, path: string): Expression {
  if (/^d\./.test(text)) return readPath(text).value;
  const dots = /^\.+(?=\p{L})/u.exec(text)?.[0].length;
  if (dots) return readPath([...splitOutside(path, ".").slice(0, -dots), text.slice(dots)].join(".")).value;
  return literal(NUMBER.test(text) && String(Number(text)) === text ? Number(text) : unquoted(text));
}

function conditionOf(name: string, subject: Expression, other: Expression = literal("")): Expression | undefined {
  const ordering = ORDERINGS.get(name);
  if (ordering) return binary(ordering, subject, other);
  const tests = new Map([
    ["EQ", equals(subject, other)],
    ["EM", call("isEmpty", subject)],
    ["IN", call("contains", subject, other.type === "literal" ? literal(String(other.value)) : other)],
  ]);
  const [, negation, kind = ""] = /^if(N?)(EQ|EM|IN)$/.exec(name === "ifNE" ? "ifNEQ" : name) ?? [];
  const test = tests.get(kind);
  return test && negation ? not(test) : test;
}

export function readFormatters(path: string, formatters: readonly string[]): Outcome {
  let { value } = readPath(path);
  let subject: Expression | undefined;
  let test: Expression | undefined;
  let operator = "&&";
  const shown: { test: Expression; yes: Expression }[] = [];
  const condition = (): Expression => {
    if (!test) throw new NotCarried("it has no condition");
    return test;
  };
  const result = (): Expression => shown.reduceRight((no, each) => ({ type: "choice", ...each, no }), value);
  for (const formatter of formatters) {
    const [, name, list = ""] = /^(\w+)\s*(?:\((.*)\))?$/s.exec(formatter) ?? [];
    if (!name) throw new NotCarried(`the formatter ${formatter} cannot be read`);
    const args = list.trim() ? splitOutside(list, ",").map((text) => readArgument(text, path)) : [];
    const [first = literal("")] = args;
    const asText = first.type === "literal" ? literal(String(first.value)) : first;
    const own = conditionOf(name, subject ?? value, args[0]);
    if (own) test = test ? binary(operator, test, own) : own;
    else if (name === "and" || name === "or") [operator, subject] = [name === "or" ? "||" : "&&", args[0]];
    else if (name === "showBegin") return { type: "begin", test: condition() };
    else if (name === "hideBegin") return { type: "begin", test: not(condition()) };
    else if (name === "drop" || name === "keep") {
      const unit = args.length === 1 && first.type === "literal" ? String(first.value) : list;
      return { type: "keep", test: name === "keep" ? condition() : not(condition()), unit };
    } else if (name === "html") return { type: "print", value: result(), as: "rich" };
    else if (name === "elseShow") value = asText;
    else if (name === "show") {
      shown.push({ test: condition(), yes: asText });
      test = undefined;
      subject = undefined;
    } else if (name === "ifEqual" && args[1]) shown.push({ test: equals(value, first), yes: args[1] });
    else if (subject) subject = call(name, subject, ...args);
    else value = call(name, value, ...args);
  }
  return { type: "print", value: result() };
}
