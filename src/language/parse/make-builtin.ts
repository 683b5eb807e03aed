import { didYouMean } from "../../errors/did-you-mean.js";
import { SIGNATURES, takesLambda, type Signature } from "../builtins/signatures.js";
import { MarkerError } from "../fault.js";
import type { Expression } from "../syntax.js";

const FORBIDDEN = new Set(["new", "api", "has_api", "eval", "eval_json", "interpret", "namespace"]);

/** The likeliest of FreeMarker's other built-ins, with what to do instead. */
const UNSUPPORTED = new Map([
  ["switch", "use <#switch> or ?then"],
  ["truncate", "slice the text, as in text[0..*20]"],
  ["word_list", 'use ?split(" ")'],
]);

/** FreeMarker takes `upperCase` for `upper_case`. */
export function toSnakeCase(name: string): string {
  return name.replace(/(?<=[a-z])[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** The name by which a built-in is known. */
export function knownBuiltin(typed: string): string {
  const name = toSnakeCase(typed);
  if (FORBIDDEN.has(name)) throw new MarkerError(`?${typed} is not allowed, since a template sees only its data`);
  if (SIGNATURES.has(name)) return name;
  const instead = UNSUPPORTED.get(name);
  if (instead) throw new MarkerError(`?${typed} is not supported; ${instead}`);
  // `?upper` is the start of its name, though fewer edits lead to `?number`.
  const completed = name.length < 3 ? undefined : [...SIGNATURES.keys()].find((known) => known.startsWith(name));
  throw new MarkerError(`?${typed} is not a known built-in.${didYouMean(completed ?? name, SIGNATURES.keys())}`);
}

/** Checks the arguments, and turns the legacy spellings of `!` and `??` into those operators. */
export function makeBuiltin(target: Expression, name: string, args: Expression[]): Expression {
  const signature = SIGNATURES.get(name)!;
  if (args.length < signature.least || (args.length > signature.args.length && !signature.repeats)) {
    throw new MarkerError(`?${name} takes ${describeArity(signature)}, not ${args.length}`);
  }
  if (args.some((arg) => arg.type === "lambda") !== takesLambda(name)) {
    throw new MarkerError(`?${name} takes ${takesLambda(name) ? "a lambda, such as x -> x.done" : "no lambda"}`);
  }
  if (name === "exists") return { type: "exists", target };
  if (name === "if_exists") return { type: "default", target };
  if (name !== "default") return { type: "builtin", target, name, args };
  return [target, ...args].reduceRight((fallback, first) => ({ type: "default", target: first, fallback }));
}

function describeArity({ least, args: { length: most }, repeats }: Signature): string {
  const noun = most === 1 ? "argument" : "arguments";
  if (repeats) return `at least ${least} ${noun}`;
  if (least === most) return `${most || "no"} ${noun}`;
  return least === 0 ? `at most ${most} ${noun}` : `${least} to ${most} ${noun}`;
}
