import type { Expression } from "../syntax.js";
import { asList } from "./coerce.js";
import type { ExpressionCompiler } from "./expression-compiler.js";
import type { Evaluate } from "./run.js";
import { findBinding } from "./scope.js";

/** The value of `<#assign seen = seen + [x]>`. Copying the list for each item would take quadratic time. */
export function compileAppend(name: string, value: Expression, compiler: ExpressionCompiler): Evaluate | undefined {
  if (value.type !== "binary" || value.operator !== "+" || value.right.type !== "list") return undefined;
  const { left, right } = value;
  if (left.type !== "variable" || left.name !== name || findBinding(compiler.scope, name)) return undefined;
  const current = compiler.within({ onlyLooks: true }).as(left, asList);
  const added = compiler.as(right, asList);
  return (run) => {
    const before = current(run);
    const items = added(run);
    run.expectTurns(before.length + items.length);
    run.unshared ??= new Set();
    const { unshared } = run;
    const list = unshared.has(before) ? before : [...before];
    run.spend(list === before ? 1 : list.length);
    for (const item of items) list.push(item);
    unshared.add(list);
    return list;
  };
}
