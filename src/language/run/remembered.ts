import { isLoopBuiltin } from "../builtins/signatures.js";
import { childrenOf } from "../map-expression.js";
import type { Expression } from "../syntax.js";
import type { OperandCompiler } from "./operand-compiler.js";
import type { Evaluate } from "./run.js";

/** The variables that an expression reads from outside it, or undefined when it calls a function, which may read any. */
function inputsOf(node: Expression, own: readonly string[] = []): Expression[] | undefined {
  if (node.type === "call") return undefined;
  if (node.type === "variable") return own.includes(node.name) ? [] : [node];
  if (node.type === "builtin" && isLoopBuiltin(node.name)) return undefined;
  const inner = childrenOf(node).map((child) =>
    inputsOf(child, node.type === "lambda" ? [...own, node.parameter] : own),
  );
  return inner.includes(undefined) ? undefined : (inner as Expression[][]).flat();
}

/** In a loop, works a sum or a filter out anew only when something that it reads has changed. */
export function remembered(node: Expression, evaluate: Evaluate, compiler: OperandCompiler): Evaluate {
  const { binding, locals, peeking } = compiler.scope;
  const variables = (binding || locals) && !peeking && inputsOf(node);
  if (!variables) return evaluate;
  const readers = variables.map((variable) => compiler.optional(variable));
  return (run) => {
    const inputs = [run.formats, ...readers.map((read) => read(run))];
    const known = run.memos?.get(readers);
    if (known?.inputs.every((input, index) => input === inputs[index])) return known.value;
    const value = evaluate(run);
    run.memos ??= new Map();
    run.memos.set(readers, { inputs, value });
    return value;
  };
}
