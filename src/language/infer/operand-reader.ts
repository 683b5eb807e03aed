import type { Need } from "../builtins/needs.js";
import type { Expression, Place } from "../syntax.js";
import type { Constraints } from "./constraints.js";
import type { SampleGoals } from "./sample-goals.js";
import type { Shapes } from "./shapes.js";

export interface InferenceContext {
  constraints: Constraints;
  goals: SampleGoals;
  place: Place;
  /** Loop variables and the parameters of lambdas. */
  bound: ReadonlyMap<string, Shapes>;
  /** An assigned variable or a macro's parameter; undefined for a name of the data. */
  assigned(name: string): Shapes | undefined;
  /** What a function of the template returns. */
  call(name: string, args: Expression[], reader: OperandReader): Shapes;
  /** False in a conditional branch and under a default, where a field is not required. */
  certain: boolean;
}

/** What a built-in or a function asks of the `ExpressionReader` that came upon it. */
export interface OperandReader {
  readonly context: InferenceContext;
  readonly uncertain: OperandReader;
  binding(name: string, shapes: Shapes): OperandReader;
  demand(expression: Expression, need?: Need): Shapes;
  optional(expression: Expression): Shapes;
  guarded(expression: Expression): Shapes;
  require(shapes: Shapes): Shapes;
  condition(expression: Expression): void;
  items(shapes: Shapes): Shapes;
  member(shapes: Shapes, name: string): Shapes;
  equality(left: Shapes, right: Shapes): void;
}
