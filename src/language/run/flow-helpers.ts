import { DocgateError } from "../../errors/docgate-error.js";
import type { Value } from "../../fields/value.js";
import { equals } from "./compare.js";
import type { Helper } from "./handlebars-program.js";
import type { MarkerReporter } from "./marker-reporter.js";
import { itemAt } from "./range.js";
import { Frame, Loop, type Evaluate, type Render, type Run } from "./run.js";

const DEEPEST_MACRO = 200;

/** Undefined when the evaluation failed, which is then on record. */
export function attempt<Result>(site: MarkerReporter, evaluate: Evaluate<Result>): Evaluate<Result | undefined> {
  return (run) => {
    try {
      return evaluate(run);
    } catch (error) {
      site.recover(run, error);
      return undefined;
    }
  };
}

export function ifHelper(test: Evaluate<boolean | undefined>): Helper {
  return (run, body, otherwise) => {
    const holds = test(run);
    if (holds === undefined) return "";
    return holds ? body(run) : otherwise(run);
  };
}

/** `repeat` is the loop itself, or the body that holds an `<#items>`. */
export function listHelper(source: Evaluate<Loop | undefined>, slot: number, repeat: Helper): Helper {
  return (run, body, otherwise) => {
    const loop = source(run);
    if (!loop) return "";
    if (loop.size === 0) return otherwise(run);
    run.frame.loops[slot] = loop;
    return repeat(run, body, otherwise);
  };
}

const FLAT_CHARACTERS = 32 * 1024;

export function loopHelper(slot: number, mayLeave: boolean): Helper {
  return (run, body) => {
    const loop = run.frame.loops[slot]!;
    if (!mayLeave) run.expectTurns(loop.size);
    let output = "";
    let recent = "";
    for (let index = 0; index < loop.size; index++) {
      run.turn();
      loop.index = index;
      loop.item = itemAt(loop, index);
      recent += body(run);
      if (recent.length > FLAT_CHARACTERS) {
        // Reading a character makes V8 join the pieces now, while they are in the cache and cheap to collect.
        // A long value that every turn repeats stays shared, or its copies would fill the heap before the limit.
        if (recent.length < 2 * FLAT_CHARACTERS) recent.charCodeAt(0);
        output += recent;
        recent = "";
        run.expectLength(output.length);
      }
      const { jump } = run;
      if (jump === undefined) continue;
      if (jump !== "return") run.jump = undefined;
      if (jump !== "continue") break;
    }
    return output + recent;
  };
}

export function sepHelper(slot: number): Helper {
  return (run, body) => {
    const { index, size } = run.frame.loops[slot]!;
    return index + 1 < size ? body(run) : "";
  };
}

/** `cases` has no test at the place of `<#default>`. The chosen cases are kept as a range in the slot. */
export function switchHelper(
  site: MarkerReporter,
  value: Evaluate,
  cases: (Evaluate | undefined)[],
  slot: number,
): Helper {
  const choose = attempt(site, (run) => {
    const subject = value(run);
    const matched = cases.findIndex((test) => test && equals(subject, test(run), run.formats.zone));
    return matched < 0 ? new Loop(undefined, 1, cases.indexOf(undefined)) : new Loop(undefined, Infinity, matched);
  });
  return (run, body) => {
    const chosen = choose(run);
    if (!chosen) return "";
    run.frame.loops[slot] = chosen;
    const output = body(run);
    if (run.jump === "break") run.jump = undefined;
    return output;
  };
}

export function caseHelper(slot: number, position: number): Helper {
  return (run, body) => {
    const { first, size } = run.frame.loops[slot]!;
    return position >= first && position - first < size && !run.jump ? body(run) : "";
  };
}

/** A macro's body is known once its definition, at the start of the program, has run. */
export interface CompiledMacro {
  body?: Render;
  /** How many parameters have no default. */
  least: number;
  /** By parameter, evaluated in the macro's own frame. */
  fallbacks: (Evaluate | undefined)[];
}

/** The call's own variables, such as `x` in `<@each; x>`, take the `slots`. */
export function callHelper(macro: CompiledMacro, args: Evaluate<Value[] | undefined>, slots: number[]): Helper {
  return (run, body) => {
    const values = args(run);
    if (!values) return "";
    run.turn();
    const caller = run.frame;
    const frame = new Frame((passed) => {
      for (const [at, slot] of slots.entries()) caller.loops[slot] = Object.assign(new Loop([]), { item: passed[at] });
      return inFrame(run, caller, body);
    });
    return runMacro(run, macro, frame, values);
  };
}

export function callFunction(run: Run, macro: CompiledMacro, args: Evaluate[]): Value {
  const values = args.map((arg) => arg(run));
  run.turn();
  const frame = new Frame(() => "");
  runMacro(run, macro, frame, values);
  return frame.result;
}

function runMacro(run: Run, macro: CompiledMacro, frame: Frame, values: Value[]): string {
  const output = inFrame(run, frame, () => {
    frame.locals.push(...values);
    for (const [index, fallback] of macro.fallbacks.entries()) frame.locals[index] ??= fallback?.(run);
    return macro.body!(run);
  });
  if (run.jump === "return") run.jump = undefined;
  return output;
}

function inFrame(run: Run, frame: Frame, render: Render): string {
  if (++run.macroDepth > DEEPEST_MACRO) {
    throw new DocgateError("LIMIT_EXCEEDED", `Macros call each other more than ${DEEPEST_MACRO} deep.`);
  }
  const outer = run.frame;
  run.frame = frame;
  const output = render(run);
  run.frame = outer;
  run.macroDepth--;
  run.expectLength(output.length);
  return output;
}
