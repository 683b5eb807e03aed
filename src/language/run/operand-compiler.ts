import type { Value } from "../../fields/value.js";
import type { Expression } from "../syntax.js";
import type { MarkerReporter } from "./marker-reporter.js";
import type { Evaluate, Run } from "./run.js";
import type { Scope } from "./scope.js";

/** What an operator or a built-in asks of the `ExpressionCompiler` that came upon it. */
export interface OperandCompiler {
  readonly site: MarkerReporter;
  readonly scope: Scope;
  within(changes: Partial<Scope>): OperandCompiler;
  demand(expression: Expression): Evaluate;
  optional(expression: Expression): Evaluate;
  guarded(expression: Expression): Evaluate;
  as<Result>(expression: Expression, convert: (value: Value) => Result): Evaluate<Result>;
  blankOrMissing(run: Run, expression: Expression): "";
  blame(run: Run, error: unknown, expression: Expression): unknown;
  pathOf(run: Run, expression: Expression): string | undefined;
}
