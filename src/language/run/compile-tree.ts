import * as flow from "./flow-helpers.js";
import { keysOf, type Value } from "../../fields/value.js";
import { formatsFor } from "../format/formats.js";
import type { Markup, Writer } from "../host.js";
import { markOutput, plain } from "../literal-markup.js";
import { patternSlip } from "../mistakes/pattern-slip.js";
import type { Expression, Place } from "../syntax.js";
import {
  assignedNames,
  isOverMap,
  jumpsFrom,
  type Branch,
  type Macro,
  type Node,
  type NodeOf,
  type Tree,
} from "../tree.js";
import { actionHelper } from "./action-helper.js";
import { asBoolean, asMap } from "./coerce.js";
import { compileAppend } from "./compile-append.js";
import { printed } from "./doubts.js";
import { ExpressionCompiler } from "./expression-compiler.js";
import { HandlebarsProgram, type Helper, type Statement } from "./handlebars-program.js";
import { MarkerReporter, type Compilation } from "./marker-reporter.js";
import { watchNearMisses } from "./near-misses.js";
import { Loop, type Render, type Run } from "./run.js";
import { bind, type Scope } from "./scope.js";

const runBody: Helper = (run, body) => body(run);
const unlessJumping: Helper = (run, body) => (run.jump ? "" : body(run));
const slotsOf = (names: Iterable<string>): Map<string, number> => new Map([...new Set(names)].map((n, i) => [n, i]));

/** Turns a syntax tree into Handlebars statements, and compiles them. */
export class TreeCompiler<State> {
  private readonly program = new HandlebarsProgram();
  private readonly macros = new Map<Macro<State>, flow.CompiledMacro>();
  private actions = 0;

  constructor(
    private readonly markup: Markup,
    private readonly compilation: Compilation,
    private readonly tree: Tree<State>,
  ) {
    for (const macro of tree.macros) {
      const least = macro.parameters.filter(({ fallback }) => !fallback).length;
      this.macros.set(macro, { least, fallbacks: macro.parameters.map(() => undefined) });
    }
  }

  compile(): { statements: Statement[]; render: Render } {
    const { body, macros } = this.tree;
    const everything = [body, ...macros.map((macro) => macro.body)].flat();
    const functions = new Map(
      macros.filter(({ isFunction }) => isFunction).map((macro) => [macro.name, this.macros.get(macro)!]),
    );
    const scope: Scope = { functions, assigned: slotsOf(assignedNames(everything, false)), depth: 0 };
    const statements = [...macros.map((macro) => this.macro(macro, scope)), ...this.sequence(body, scope)];
    return { statements, render: this.program.compile(statements) };
  }

  private compilerAt(place: Place, scope: Scope): ExpressionCompiler {
    return new ExpressionCompiler(new MarkerReporter(place, this.compilation), scope);
  }

  /** What follows a node that may jump runs only if it did not. */
  private sequence(nodes: readonly Node<State>[], scope: Scope): Statement[] {
    const stretches: Statement[][] = [[]];
    for (const node of nodes) {
      stretches.at(-1)!.push(this.node(node, scope));
      if (node.type !== "fixed" && node !== nodes.at(-1) && jumpsFrom(node).size > 0) stretches.push([]);
    }
    const [first, ...later] = stretches;
    return [...first!, ...later.map((stretch) => this.program.call("unless-jumping", "", unlessJumping, stretch))];
  }

  private node(node: Node<State>, scope: Scope): Statement {
    if (node.type === "fixed") return this.program.content(node.text);
    const compiler = this.compilerAt(node.place, scope);
    const { site } = compiler;
    const call = (helper: Helper, body?: Node<State>[], inner = scope): Statement =>
      this.program.call(node.type, node.place.source, helper, body && this.sequence(body, inner));
    switch (node.type) {
      case "print":
        return call(printHelper(node.expression, node.write, compiler.within({ passing: true })));
      case "if":
        return this.branches(node.branches, scope)[0]!;
      case "list":
        return this.list(node, compiler);
      case "items":
        return call(loopOver(node.body, scope.loop!.slot), node.body, bindLoop(scope, node.variables));
      case "sep":
        return call(flow.sepHelper(scope.loop!.slot), node.body);
      case "switch":
        return this.switch(node, compiler);
      case "attempt": {
        const [body, recovery = []] = node.branches.map((branch) => this.sequence(branch.body, scope));
        const helper: Helper = (run, tried, otherwise) => run.attempt(tried) ?? otherwise(run);
        return this.program.call("attempt", node.place.source, helper, body, recovery);
      }
      case "jump": {
        const result = node.value && flow.attempt(site, compiler.optional(node.value));
        return call(
          silently((run) => {
            if (result) run.frame.result = result(run);
            run.jump = node.jump;
          }),
        );
      }
      case "assign": {
        // A local may start from the list of the same name outside its macro.
        const append =
          node.local || scope.locals?.has(node.name) ? undefined : compileAppend(node.name, node.value, compiler);
        const store = storeIn(node, scope);
        const value = flow.attempt(site, append ?? compiler.demand(node.value));
        return call(silently((run) => store(run, value(run))));
      }
      case "capture": {
        const store = storeIn(node, scope);
        const textOf = this.compilation.literalsAreMarkup ? markOutput : (output: string) => this.markup.textOf(output);
        const capture = silently((run, body) => store(run, textOf(run.scan(body(run)))));
        return call(capture, node.body);
      }
      case "compress":
        return call((run, body) => this.markup.compress(run.scan(body(run))), node.body);
      case "call": {
        const args = node.args.map((arg, index) => {
          return arg && (node.macro.parameters[index]!.fallback ? compiler.optional(arg) : compiler.demand(arg));
        });
        const values = flow.attempt(site, (run) => args.map((arg) => arg?.(run)));
        const inner = node.binds.reduce(
          (outer, name) => bind(outer, { name, slot: outer.depth, counts: false }),
          scope,
        );
        const slots = node.binds.map((_, index) => scope.depth + index);
        return call(flow.callHelper(this.macros.get(node.macro)!, values, slots), node.body, inner);
      }
      case "nested": {
        const args = node.args.map((arg) => flow.attempt(site, compiler.optional(arg)));
        return call((run) => run.frame.nested!(args.map((arg) => arg(run))));
      }
      case "setting":
        return call(settingHelper(node, compiler));
      case "action": {
        const body = node.body && this.sequence(node.body, scope);
        const helper = actionHelper(node.action, compiler.within({ passing: true }), this.actions++);
        return this.program.call(node.action.name, node.place.source, helper, body);
      }
    }
  }

  private branches([first, ...rest]: Branch<State>[], scope: Scope): Statement[] {
    if (!first?.test) return first ? this.sequence(first.body, scope) : [];
    const compiler = this.compilerAt(first.place, scope);
    const helper = flow.ifHelper(flow.attempt(compiler.site, compiler.as(first.test, asBoolean)));
    const body = this.sequence(first.body, scope);
    return [this.program.call("if", first.place.source, helper, body, this.branches(rest, scope))];
  }

  private list(node: NodeOf<State, "list">, compiler: ExpressionCompiler): Statement {
    const { scope, site } = compiler;
    const slot = scope.depth;
    const listing: Scope = { ...scope, depth: slot + 1 };
    listing.loop = { slot, source: { expression: node.source, scope: { ...listing } } };
    const source = flow.attempt(site, isOverMap(node) ? compiler.as(node.source, mapLoop) : compiler.loop(node.source));
    const { variables } = node;
    const helper = flow.listHelper(source, slot, variables.length === 0 ? runBody : loopOver(node.body, slot));
    const body = this.sequence(node.body, variables.length === 0 ? listing : bindLoop(listing, variables));
    return this.program.call("list", node.place.source, helper, body, this.sequence(node.otherwise, scope));
  }

  private switch({ value, branches, place }: NodeOf<State, "switch">, compiler: ExpressionCompiler): Statement {
    const slot = compiler.scope.depth;
    const inner = { ...compiler.scope, depth: slot + 1 };
    const subject = compiler.demand(value);
    const tests = branches.map(({ test }) => test && compiler.within({ conditional: true }).demand(test));
    const cases = branches.map(({ place, body }, position) =>
      this.program.call("case", place.source, flow.caseHelper(slot, position), this.sequence(body, inner)),
    );
    const watched = watchNearMisses(
      value,
      subject,
      branches.map(({ test }) => test),
      compiler,
    );
    return this.program.call("switch", place.source, flow.switchHelper(compiler.site, watched, tests, slot), cases);
  }

  private macro(macro: Macro<State>, outer: Scope): Statement {
    const { parameters, body, place } = macro;
    const scope = { ...outer, locals: slotsOf([...parameters.map(({ name }) => name), ...assignedNames(body, true)]) };
    const compiled = this.macros.get(macro)!;
    compiled.fallbacks = parameters.map(({ fallback }) => {
      const compiler = this.compilerAt(place, scope);
      return fallback && flow.attempt(compiler.site, compiler.demand(fallback));
    });
    const define = silently((_, render) => {
      compiled.body = render;
    });
    return this.program.call("macro", place.source, define, this.sequence(body, scope));
  }
}

function silently(effect: (run: Run, body: Render) => unknown): Helper {
  return (run, body) => {
    effect(run, body);
    return "";
  };
}

function bindLoop(scope: Scope, [name = "", value]: string[]): Scope {
  const inner = bind(scope, { ...scope.loop!, name, counts: true });
  return value === undefined ? inner : bind(inner, { ...scope.loop!, name: value, counts: true, isValue: true });
}

function mapLoop(value: Value): Loop {
  const map = asMap(value);
  return Object.assign(new Loop(keysOf(map)), { map });
}

function loopOver<State>(body: Node<State>[], slot: number): Helper {
  const mayLeave = body.some((node) => jumpsFrom(node).size > 0);
  return flow.loopHelper(slot, mayLeave);
}

function printHelper<State>(expression: Expression, write: Writer<State>, compiler: ExpressionCompiler): Helper {
  const evaluate = compiler.optional(expression);
  return (run) => {
    try {
      const value = evaluate(run) ?? compiler.blankOrMissing(run, expression);
      return write(printed(run, value, compiler.site.place), run.state as State);
    } catch (error) {
      return compiler.site.recover(run, compiler.blame(run, error, expression));
    }
  };
}

function settingHelper<State>({ name, value }: NodeOf<State, "setting">, compiler: ExpressionCompiler): Helper {
  const { site } = compiler;
  // Without a literal, the name is checked with a value that every setting takes or refuses alike: its own.
  const current = (formatsFor().settings as Record<string, string>)[name] ?? "";
  site.check(() => formatsFor().with(name, value.type === "string" ? value.value : current));
  const evaluate = compiler.demand(value);
  const isComputedPattern = value.type !== "string" && /^(number|(date|time)+)_format$/.test(name);
  return silently(
    flow.attempt(site, (run) => {
      const text = plain(run.formats.text(evaluate(run)));
      run.formats = run.formats.with(name, text);
      run.chosenSettings ??= new Set();
      run.chosenSettings.add(name);
      const slip = isComputedPattern && patternSlip(text);
      if (slip) run.warnOnce(slip, undefined, site.place);
    }),
  );
}

/** An undefined value is one whose evaluation failed. */
function storeIn({ name, local }: { name: string; local: boolean }, scope: Scope): (run: Run, value: Value) => void {
  const slot = (local ? scope.locals! : scope.assigned).get(name)!;
  return (run, value) => {
    if (value === undefined) {
      run.spoiled ??= new Set();
      run.spoiled.add(name);
    } else if (local) run.frame.locals[slot] = value;
    else run.assigned[slot] = value;
  };
}
