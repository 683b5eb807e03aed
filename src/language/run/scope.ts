import type { Expression } from "../syntax.js";
import type { CompiledMacro } from "./flow-helpers.js";

/** A name that a loop, a lambda or the body of a call binds. */
export interface Binding {
  name: string;
  /** Into the frame's loops. */
  slot: number;
  /** False for a lambda's or a call's parameter, which has no `?counter`. */
  counts: boolean;
  /** True for the second variable of a loop over a map. */
  isValue?: boolean;
  /** The list that it runs over, in the scope of that expression. */
  source?: { expression: Expression; scope: Scope };
  outer?: Binding;
}

/** What the names mean at one place of a template. */
export interface Scope {
  /** The slots of the names that the template assigns anywhere. */
  assigned: ReadonlyMap<string, number>;
  functions: ReadonlyMap<string, CompiledMacro>;
  /** The slots of a macro's parameters and locals. */
  locals?: ReadonlyMap<string, number>;
  binding?: Binding;
  /** The first slot for a loop that is free. */
  depth: number;
  /** The slot of the innermost loop, for `<#sep>` and `<#items>`. */
  loop?: Pick<Binding, "slot" | "source">;
  /** True inside `(…)!` and `(…)??`, where anything may be missing. */
  lenient?: boolean;
  /** True where evaluation depends on a condition in the same marker. */
  conditional?: boolean;
  /** True where a variable's list is looked at, but not kept. */
  onlyLooks?: boolean;
  /** True where a value is only written out, so that nothing holds on to it. */
  passing?: boolean;
  /** True while the path of a failure is sought, when further failures need none. */
  peeking?: boolean;
}

export function bind(scope: Scope, binding: Omit<Binding, "outer">): Scope {
  return { ...scope, depth: Math.max(scope.depth, binding.slot + 1), binding: { ...binding, outer: scope.binding } };
}

export function findBinding(scope: Scope, name: string): Binding | undefined {
  let { binding } = scope;
  while (binding && binding.name !== name) binding = binding.outer;
  return binding;
}

/** The legacy `x_index` and `x_has_next` are `x?index` and `x?has_next`, where `x` is a loop variable. */
export function asLoopBuiltin(name: string, isLoopVariable: (name: string) => boolean): Expression | undefined {
  const [, variable, builtin] = /^(.+?)_(index|has_next)$/.exec(name) ?? [];
  if (variable === undefined || !isLoopVariable(variable)) return undefined;
  return { type: "builtin", target: { type: "variable", name: variable }, name: builtin!, args: [] };
}
