import { describeProblem, DocgateError, type Problem } from "../errors/docgate-error.js";
import type { Limits } from "../errors/limits.js";
import type { FieldKind, InferredField } from "../fields/field.js";
import type { Hash } from "../fields/value.js";
import { withinTime } from "../fields/within-time.js";
import { TreeBuilder } from "./build-tree.js";
import type { Markup, Token } from "./host.js";
import { inferFields } from "./infer/infer-fields.js";
import { measureCost, type Cost } from "./measure-cost.js";
import { likelyMistakes } from "./mistakes/likely-mistakes.js";
import { TreeCompiler } from "./run/compile-tree.js";
import { listStatements } from "./run/handlebars-program.js";
import { Run, tooLarge, tooSlow, type RunOptions } from "./run/run.js";

export type { RunOptions };

export interface ProgramOptions {
  markup: Markup;
  /** True when string literals may hold XML. See literal-markup.ts for what a writer then receives. */
  literalsAreMarkup: boolean;
  /** Takes data as FreeMarker did; see docs/authors/freemarker.md. */
  asFreeMarker?: boolean;
  /** The kinds that field settings give, by path. */
  kinds: ReadonlyMap<string, FieldKind>;
  limits: Limits;
  /** Receives each fault that it does not hold yet. A program with faults must not be run. */
  faults: Problem[];
  /** Receives what is likely a mistake. */
  warnings?: Problem[];
}

export interface Program<State> extends Readonly<Cost> {
  /** In document order, a parent before its children. */
  readonly fields: InferredField[];

  /** The Handlebars source. */
  listing(): string;
  /** Fails with INVALID_DATA, which lists every problem, or with LIMIT_EXCEEDED. */
  run(data: Hash, options: RunOptions<State>): string;
}

type Compiled = { fields: InferredField[]; cost: Cost } & ReturnType<TreeCompiler<unknown>["compile"]>;

export function compileProgram<State>(tokens: readonly Token<State>[], options: ProgramOptions): Program<State> {
  const { markup, literalsAreMarkup, kinds, limits, asFreeMarker = false } = options;
  const faults: Problem[] = [];
  const compiled = withinV8Limits(limits, (): Compiled => {
    const tree = new TreeBuilder(tokens, faults).build();
    const { fields, growing } = inferFields(tree, { kinds, limits, faults, asFreeMarker });
    options.warnings?.push(...likelyMistakes(tree, fields, !literalsAreMarkup));
    const cost = measureCost(tree, growing);
    const compiler = new TreeCompiler(markup, { literalsAreMarkup, asFreeMarker, faults, compared: new Set() }, tree);
    return { fields, cost, ...compiler.compile() };
  });
  addNew(faults, options.faults);
  return toProgram(compiled, limits, asFreeMarker);
}

/** A function of its own, so that the program's closures do not keep the tokens alive. */
function toProgram<State>(
  { fields, cost, statements, render }: Compiled,
  limits: Limits,
  asFreeMarker: boolean,
): Program<State> {
  return {
    fields,
    ...cost,
    listing: () => listStatements(statements),
    run(data, runOptions) {
      const run = new Run(data, runOptions, limits);
      if (asFreeMarker) run.formats = run.formats.with("number_format", "number");
      const output = withinV8Limits(limits, () =>
        cost.searches ? withinTime(limits.renderMs, () => render(run)) : render(run),
      );
      if (output === undefined) throw tooSlow(limits);
      run.expectLength(output.length);
      run.throwProblems();
      return output;
    },
  };
}

/** A marker in a macro or a loop is read more than once, and the host may have matched the blocks too. */
function addNew(found: Problem[], faults: Problem[]): void {
  const known = new Set(faults.map(describeProblem));
  for (const problem of found) {
    const text = describeProblem(problem);
    if (!known.has(text)) faults.push(problem);
    known.add(text);
  }
}

/** Each kind of nesting and growth has a limit of its own, but several at once can still reach V8's. */
function withinV8Limits<Result>(limits: Limits, task: () => Result): Result {
  try {
    return task();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    if (error.message.includes("string length")) throw tooLarge(limits);
    if (!error.message.includes("call stack")) throw error;
    throw new DocgateError("LIMIT_EXCEEDED", "The template nests blocks, macros and expressions too deeply.");
  }
}
