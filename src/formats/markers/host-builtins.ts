import type { Expression } from "../../language/syntax.js";

export interface Taken<Name extends string> {
  inner: Expression;
  /** Each one's argument. */
  taken: Partial<Record<Name, Expression>>;
}

/** Takes built-ins that chain in any order, each at most once, off the end of an expression. */
export function takeBuiltins<Name extends string>(expression: Expression, ...names: Name[]): Taken<Name> {
  const name = names.find((other) => expression.type === "builtin" && expression.name === other);
  if (!name || expression.type !== "builtin") return { inner: expression, taken: {} };
  const { inner, taken } = takeBuiltins(expression.target, ...names.filter((other) => other !== name));
  return { inner, taken: { ...taken, [name]: expression.args[0] } };
}
