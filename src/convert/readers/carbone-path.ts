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
  /** The lists that an aggregate runs over, outermost first, each with the name of its item in `value`. */
  gathered: { list: Expression; parameter: string }[];
}

/** docgate's data is an object, so a list that was the whole data gets this name. */
export const ROOT_LIST = "items";

export const AGGREGATES = ["aggSum", "aggAvg", "aggMin", "aggMax", "aggCount", "aggStr"];

const NUMBER = /^-?\d+(\.\d+)?$/;
export const unquoted = (text: string): string => text.replace(/^['‘’"“”](.*)['‘’"“”]$/s, "$1");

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
export const equals = (value: Expression, other: Expression): Expression =>
  binary("==", call("string", value), other.type === "literal" ? literal(String(other.value)) : call("string", other));

function narrowed(list: Expression, term: string): Expression {
  const [, name, operator, operand] = /^([\p{L}\w.]+)\s*(?:(!=|[<>]=?|==?)\s*(.+))?$/su.exec(term) ?? [];
  if (!name || name === "i") throw new NotCarried(`[${term}] has no translation`);
  if (!operator) return call("sortBy", list, literal(name));
  if (/^(\.|[cd]\.)/.test(operand!)) throw new NotCarried(`[${term}] compares two fields. Type a ?filter in its place`);
  const field = descend({ type: "name", name: "each" }, name.split("."));
  const text = unquoted(operand!);
  const other = literal(NUMBER.test(text) ? Number(text) : text);
  const test = /^[<>]/.test(operator) ? binary(operator, field, other) : equals(field, other);
  return call("filter", list, { type: "lambda", parameter: "each", body: operator === "!=" ? not(test) : test });
}

/** The terms before `i` that name a field are the keys of a sort. The last sort decides, so they go in reverse. */
function selected(list: Expression, terms: readonly string[]): Expression {
  const isFilter = (term: string): boolean => /[=<>]/.test(term);
  const keys = terms.filter((term) => term !== "i" && !isFilter(term));
  if (keys.length > 0 && !terms.includes("i"))
    throw new NotCarried(`[${keys.join()}] groups the list. Type a loop over ?group_by in its place`);
  const deciding = keys.filter((key) => terms.indexOf(key) < terms.indexOf("i") || !/^[\p{L}\w.]+$/u.test(key));
  return [...terms.filter(isFilter), ...deciding.toReversed()].reduce(narrowed, list);
}

/** In the path of an aggregate, `[]` and a filter stand for all such items. Elsewhere a filter finds the first. */
export function readPath(text: string, isAggregated = false): Path {
  if (splitOutside(text, ".").slice(0, -1).includes(""))
    throw new NotCarried("two dots lead to a parent. Write the path from d. instead");
  if (/[[\]]/.test(text.replace(/\[[^[\]]*\]/g, ""))) throw new NotCarried("its square brackets do not pair up");
  const [root, ...steps] =
    text
      .match(/\[[^\]]*\]|[^.[\]]+/g)
      ?.map((each) => each.trim())
      .filter(Boolean) ?? [];
  if (root === "c" && steps.join() === "now") return { value: { type: "now" }, iterations: [], gathered: [] };
  if (root !== "d") throw new NotCarried("only d. is data in docgate. Send this value with the data");
  const iterations: Iteration[] = [];
  const gathered: Path["gathered"] = [];
  let value: Expression = { type: "context", up: Infinity };
  let key = "d";
  for (const step of steps[0]?.startsWith("[") ? [ROOT_LIST, ...steps] : steps) {
    if (!step.startsWith("[")) {
      value = { type: "member", of: value, name: step.replace(/\s/g, "") };
      key += `.${step}`;
      continue;
    }
    const terms = splitOutside(step.slice(1, -1), ",").filter(Boolean);
    const isNext = terms.some((term) => /\+\s*1$/.test(term));
    const own = terms.map((term) => term.replace(/\s*\+\s*1$/, ""));
    const [, index] = /^(?:i\s*=\s*)?(\d+|-1)$/.exec(own.join()) ?? [];
    const list: Expression = index ? value : selected(value, own);
    if (own.includes("i")) {
      key += "[]";
      iterations.push({ key, list, isNext });
      value = { type: "name", name: key };
    } else if (isAggregated && !index) {
      const parameter = `each${gathered.length || ""}`;
      gathered.push({ list, parameter });
      value = { type: "name", name: parameter };
    } else if (terms.length === 0) {
      throw new NotCarried(`[] has a translation only before ${AGGREGATES.join(", ")}`);
    } else {
      key += step;
      value = { type: "index", of: list, index: literal(Number(index ?? 0)) };
    }
  }
  return { value, iterations, gathered };
}

/** An argument that starts with a dot is a path from the tag's own, and each further dot goes up one step. */
export function readArgument(text: string, path: string, isAggregated = false): Expression {
  const dots = /^\.+(?=[\p{L}_])/u.exec(text)?.[0].length;
  const isPath = dots !== undefined || /^[cd]\./.test(text);
  if (isPath && /[+*/(]|-[\s.]|\s-/.test(text.replace(/\[[^\]]*\]/g, "")))
    throw new NotCarried(`${text} is a calculation. Type it in the marker, as in \${a * (b + c)}`);
  if (dots) {
    const whole = [...splitOutside(path, ".").slice(0, -dots), text.slice(dots)].join(".");
    return readPath(whole, isAggregated).value;
  }
  if (isPath) return readPath(text).value;
  return literal(NUMBER.test(text) && String(Number(text)) === text ? Number(text) : unquoted(text));
}
