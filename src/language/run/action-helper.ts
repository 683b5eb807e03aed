import type { Problem } from "../../errors/docgate-error.js";
import type { Moment, Value } from "../../fields/value.js";
import type { Action, ActionContext, Operand } from "../host.js";
import type { Expression } from "../syntax.js";
import { wrongKind } from "./coerce.js";
import { printed } from "./doubts.js";
import type { ExpressionCompiler } from "./expression-compiler.js";
import type { Helper } from "./handlebars-program.js";
import type { Evaluate, Run } from "./run.js";

const NO_VALUES: Value[] = [];
const NO_BODY = (): string => "";

class RunningAction<State> implements ActionContext<State> {
  constructor(
    private readonly run: Run,
    private readonly compiler: ExpressionCompiler,
    private readonly subject: Expression | undefined,
    readonly state = run.state as State,
  ) {}

  get locale(): string {
    return this.run.formats.locale;
  }

  format(value: Value): string {
    return printed(this.run, value, this.compiler.site.place);
  }

  formatWith(value: Value, pattern: string): string {
    return this.run.formats.withPattern(value, pattern);
  }

  wallClock(moment: Moment): number {
    return this.run.formats.zone.wallClock(moment);
  }

  report(code: string, message: string): void {
    this.run.report(this.problem(code, message));
  }

  warn(code: string, message: string): void {
    this.run.onWarning?.(this.problem(code, message));
  }

  private problem(code: string, message: string): Problem {
    const { run, compiler, subject } = this;
    return { code, message, location: compiler.site.place.location, path: subject && compiler.pathOf(run, subject) };
  }
}

/** `slot` is the action's number in its program. */
export function actionHelper<State>(action: Action<State>, compiler: ExpressionCompiler, slot: number): Helper {
  const evaluate = evaluateAll(action.operands.map((operand) => compileOperand(operand, compiler)));
  const subject = action.operands[0]?.expression;
  return (run, body?) => {
    let values: Value[] | undefined;
    try {
      values = evaluate(run);
      run.actions[slot] ??= new RunningAction(run, compiler, subject);
      return action.run(run.actions[slot] as ActionContext<State>, values, body ? body.bind(undefined, run) : NO_BODY);
    } catch (error) {
      compiler.site.recover(run, subject ? compiler.blame(run, error, subject) : error);
      // The document is lost, but its body may have more to report.
      return values || !body ? "" : body(run);
    }
  };
}

/** Each cell of a workbook is an action, so the usual cases make as little garbage as they can. */
function evaluateAll(operands: Evaluate[]): Evaluate<Value[]> {
  const [first, second] = operands;
  if (!first) return () => NO_VALUES;
  if (!second) return (run) => [first(run)];
  return (run) => operands.map((operand) => operand(run));
}

function compileOperand({ expression, use }: Operand, compiler: ExpressionCompiler): Evaluate {
  if (use.as === "kind" || use.as === "cell") return compiler.demand(expression);
  if (use.as === "text") {
    const evaluate = compiler.demand(expression);
    return (run) => printed(run, evaluate(run), compiler.site.place);
  }
  const evaluate = compiler.guarded({ type: "group", inner: expression });
  if (use.as === "control") return evaluate;
  const { label } = use;
  return (run) => {
    const value = evaluate(run) ?? false;
    if (typeof value === "boolean") return value;
    if (Array.isArray(value)) return label === undefined ? value.length > 0 : value.includes(label);
    if (typeof value === "string") return value === label;
    throw wrongKind("true, false or a list of labels", value);
  };
}
