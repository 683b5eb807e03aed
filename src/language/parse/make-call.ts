import { didYouMean } from "../../errors/did-you-mean.js";
import { MarkerError } from "../fault.js";
import { FUNCTION_ADVICE } from "../mistakes/advice.js";
import type { Expression } from "../syntax.js";
import { makeBuiltin } from "./make-builtin.js";

const NO_METHODS = "a template sees only its data, so it cannot call a method";

const BUILTINS_OF_METHODS = new Map([
  ["size", "size"],
  ["length", "length"],
  ["trim", "trim"],
  ["toString", "string"],
  ["keySet", "keys"],
  ["values", "values"],
]);

/**
 * `f(x)` calls a function of the template. In a hand-edited .ftl, which was written for Java's objects, a method that
 * only reads, such as `a.getName()`, becomes that reading.
 */
export function makeCall(callee: Expression, args: Expression[], isTyped: boolean): Expression {
  if (callee.type === "variable") return { type: "call", name: callee.name, args };
  if (callee.type !== "member" || isTyped) throw new MarkerError(NO_METHODS);
  const { target, name } = callee;
  const [key] = args;
  if (name === "get" && key && args.length === 1) {
    return key.type === "string" ? { type: "member", target, name: key.value } : { type: "index", target, index: key };
  }
  const reading = args.length === 0 ? readingOf(target, name) : undefined;
  if (reading) return reading;
  if (target.type === "variable") return { type: "call", name: `${target.name}.${name}`, args };
  throw new MarkerError(NO_METHODS);
}

function readingOf(target: Expression, method: string): Expression | undefined {
  const builtin = BUILTINS_OF_METHODS.get(method);
  if (builtin) return makeBuiltin(target, builtin, []);
  if (method === "isEmpty") return { type: "unary", operator: "!", operand: makeBuiltin(target, "has_content", []) };
  const property = /^(?:get|is)(\p{Lu}.*)$/u.exec(method)?.[1];
  if (!property) return undefined;
  // JavaBeans: getName reads `name`, but getURL reads `URL`.
  const name = /^\p{Lu}{2}/u.test(property) ? property : property[0]!.toLowerCase() + property.slice(1);
  return { type: "member", target, name };
}

export function describeUnknownCall(name: string, functions: Iterable<string>): string {
  if (name.includes(".")) return NO_METHODS;
  const advice = FUNCTION_ADVICE.get(name.toLowerCase());
  return `there is no function ${name}${advice ? `; ${advice}` : `.${didYouMean(name, functions)}`}`;
}
