import type { InferredField } from "../../fields/field.js";
import { BOOLEAN, needOf, PRINTABLE, TEXT } from "../builtins/needs.js";
import type { CellUse, Operand } from "../host.js";
import { childrenOf, countUses } from "../map-expression.js";
import type { Expression, Place } from "../syntax.js";
import { bodiesOf, descendants, isOverMap, jumpsFrom, type Macro, type Node, type NodeOf, type Tree } from "../tree.js";
import { conditionsOf } from "./conditions.js";
import { Constraints } from "./constraints.js";
import { ExpressionReader } from "./expression-reader.js";
import { WEIGHT, type FieldUses, type Registry } from "./field-uses.js";
import type { InferenceContext, OperandReader } from "./operand-reader.js";
import { isEscape } from "./read-builtin.js";
import { SampleGoals } from "./sample-goals.js";
import { fieldShape, fieldsOf, loosen, plainShape, sourcesOf, union, type Shapes } from "./shapes.js";

type Variables = Map<string, Shapes>;

/** Where the walk stands. */
interface WalkState<State> {
  bound: ReadonlyMap<string, Shapes>;
  certain: boolean;
  inLoop?: boolean;
  /** What the variables of an `<#items>` stand for. */
  items?: Shapes[];
  /** Gathers what the function being followed returns. */
  results?: Shapes[];
  /** The macros being followed, outermost first. */
  calls: readonly Macro<State>[];
  nested?: (args: Shapes[], certain: boolean) => void;
}

export interface Inference {
  fields: InferredField[];
  /** The names of the variables that may hold text or a list that the template has computed. */
  growing: Set<string>;
}

/** A schema is finite, so a macro that calls itself is followed only this many levels into the data. */
const LEVELS_OF_RECURSION = 5;
const DEEPEST_CALL = 50;
const STEPS_IN_A_CALL = 20;
const MOST_CONDITIONS = 8;

/** Finds the fields that a template uses, with their kinds and whether they are required. */
export function inferFields<State>(
  tree: Tree<State>,
  options: Pick<Registry, "kinds" | "limits" | "faults" | "asFreeMarker">,
): Inference {
  const maps = new Set<string>();
  const formatsScalars = options.asFreeMarker || [...descendants(tree.body)].some(formatsScalar);
  const attempt = (corrections: ReadonlySet<string>): Inference & Registry => {
    const registry: Registry = {
      ...options,
      all: [],
      faults: [],
      misguessed: new Set(),
      maps,
      formatsScalars,
      conditions: [],
    };
    const inference = new Walk<State>(new Constraints(registry, corrections), tree).through();
    const isOnlyIndexed = ({ listUses: { all, byKey } }: FieldUses): boolean => byKey > 0 && byKey === all;
    for (const { path } of options.asFreeMarker ? registry.all.filter(isOnlyIndexed) : []) {
      if (!options.kinds.has(path)) maps.add(path);
    }
    return { ...inference, ...registry };
  };
  let outcome = attempt(new Set());
  // A map within a map shows only once the outer one is known.
  for (let known = 0, level = 0; maps.size > known && level < LEVELS_OF_RECURSION; level++) {
    known = maps.size;
    outcome = attempt(new Set());
  }
  const { fields, growing, faults } = outcome.misguessed.size > 0 ? attempt(outcome.misguessed) : outcome;
  for (const fault of faults) options.faults.push(fault);
  return { fields, growing };
}

function formatsScalar<State>(node: Node<State>): boolean {
  return node.type === "setting" && (node.name === "number_format" || node.name === "boolean_format");
}

function escapes(expression: Expression): boolean {
  return isEscape(expression) || childrenOf(expression).some(escapes);
}

class Walk<State> {
  private readonly goals = new SampleGoals();
  /** A local is kept under its name with the depth of its call in front. */
  private variables: Variables = new Map();
  private readonly assignments: [name: string, shapes: Shapes][] = [];
  private readonly cells: [CellUse, Shapes][] = [];

  constructor(
    private readonly constraints: Constraints,
    private readonly tree: Tree<State>,
  ) {}

  through(): Inference {
    this.sequence(this.tree.body, { bound: new Map(), certain: true, calls: [] });
    const fields = this.constraints.settle();
    for (const [{ learn }, [shape]] of this.cells) {
      const kind = shape && this.constraints.kindOf(shape);
      if (kind) learn?.(kind);
    }
    const grows = (shapes: Shapes): boolean =>
      shapes.some((shape) => shape.type !== "field" && /TEXT|LIST|OBJECT/.test(this.constraints.kindOf(shape) ?? ""));
    return { fields, growing: new Set(this.assignments.flatMap(([name, shapes]) => (grows(shapes) ? [name] : []))) };
  }

  private readerAt(place: Place, at: WalkState<State>): ExpressionReader {
    const { bound, certain, calls } = at;
    const { constraints, goals } = this;
    const assigned = (name: string): Shapes | undefined =>
      this.variables.get(`${calls.length} ${name}`) ?? this.variables.get(name);
    const call: InferenceContext["call"] = (name, args, reader) => {
      const macro = this.tree.macros.find((candidate) => candidate.isFunction && candidate.name === name);
      const results: Shapes[] = [];
      const caller = { ...at, certain: reader.context.certain, results };
      if (macro) this.call({ macro, args, binds: [], body: [] }, reader, caller);
      return loosen(union(...results), "guarded");
    };
    return new ExpressionReader({ constraints, goals, place, bound, assigned, call, certain });
  }

  private sequence(nodes: readonly Node<State>[], start: WalkState<State>): void {
    let at = start;
    for (const node of nodes) {
      this.constraints.step();
      if (node.type === "fixed") continue;
      this.node(node, at);
      if (at.certain && jumpsFrom(node).size > 0) at = { ...at, certain: false };
    }
  }

  private node(node: Exclude<Node<State>, { type: "fixed" }>, at: WalkState<State>): void {
    const reader = this.readerAt(node.place, at);
    const maybe = { ...at, certain: false };
    switch (node.type) {
      case "print":
        for (const { printed, hints } of sourcesOf(reader.demand(node.expression, PRINTABLE), "same")) {
          printed.bare ||= !escapes(node.expression);
          hints.markup ??= node.markupSample;
        }
        return;
      case "attempt":
      case "sep": {
        const paths = bodiesOf(node).map((body) => () => this.sequence(body, maybe));
        return this.either(paths, false);
      }
      case "jump":
        return node.value && void at.results?.push(reader.optional(node.value));
      case "if": {
        let failed: string[] = [];
        const paths = node.branches.map(({ test, place, body }, index) => () => {
          this.under(failed, () => test && this.readerAt(place, index === 0 ? at : maybe).condition(test));
          this.under([...this.implied(test, true), ...failed], () => this.sequence(body, maybe));
          failed = [...failed, ...this.implied(test, false)].slice(0, MOST_CONDITIONS);
        });
        return this.either(paths, node.branches.at(-1)!.test === undefined);
      }
      case "switch": {
        const subject = reader.demand(node.value);
        const paths = node.branches.map(({ test, place, body }) => () => {
          const caseReader = this.readerAt(place, maybe);
          const value = test && caseReader.demand(test);
          if (value) caseReader.equality(subject, value);
          if (value) this.goals.comparison(subject, "==", value);
          this.sequence(body, maybe);
        });
        return this.either(paths, false);
      }
      case "list":
        return this.list(node, reader, at);
      case "items":
        return this.loop(node.variables, at.items ?? [], node.body, at);

      case "compress":
        return this.sequence(node.body, at);
      case "assign":
        return this.assign(node, loosen(reader.demand(node.value), "guarded"), at);
      case "capture":
        this.sequence(node.body, at);
        return this.assign(node, plainShape("TEXT"), at);
      case "call":
        return this.call(node, reader, at);
      case "nested":
        return at.nested?.(
          node.args.map((arg) => reader.optional(arg)),
          at.certain,
        );
      case "setting":
        return void reader.demand(node.value, TEXT);
      case "action":
        for (const operand of node.action.operands) this.operand(operand, reader);
        return this.sequence(node.body ?? [], at);
    }
  }

  private assign({ name, local }: { name: string; local: boolean }, shapes: Shapes, at: WalkState<State>): void {
    this.variables.set(local ? `${at.calls.length} ${name}` : name, shapes);
    this.assignments.push([name, shapes]);
  }

  private implied(test: Expression | undefined, truth: boolean): string[] {
    return test ? conditionsOf(test, truth, this.goals.shapes).map((condition) => JSON.stringify(condition)) : [];
  }

  /** Records the uses that `walk` finds as standing under these conditions too. */
  private under(conditions: readonly string[], walk: () => void): void {
    const { registry } = this.constraints;
    const outer = registry.conditions;
    registry.conditions = [...new Set([...outer, ...conditions])].slice(0, MOST_CONDITIONS);
    walk();
    registry.conditions = outer;
  }

  /** Walks each path from the same variables. Afterwards a variable is what any of them left in it. */
  private either(paths: (() => void)[], oneIsTaken: boolean): void {
    const before = this.variables;
    const merged: Variables = oneIsTaken ? new Map() : new Map(before);
    const pathsAssigning = new Map<string, number>();
    for (const path of paths) {
      this.constraints.step(before.size >> 2);
      this.variables = new Map(before);
      path();
      for (const [name, shapes] of this.variables) {
        const other = merged.get(name) ?? shapes;
        if (other !== shapes) this.constraints.step(other.length + shapes.length);
        merged.set(name, other === shapes ? shapes : loosen(union(other, shapes), "partial"));
        if (!before.has(name)) pathsAssigning.set(name, (pathsAssigning.get(name) ?? 0) + 1);
      }
    }
    // After `<#if !rows??><#assign rows = []></#if>`, the name may still mean the field.
    for (const [name, count] of pathsAssigning) {
      if (!oneIsTaken || count < paths.length) merged.set(name, union(merged.get(name)!, this.knownField(name)));
    }
    this.variables = merged;
  }

  private knownField(name: string): Shapes {
    const field = this.constraints.root.known(name);
    return field ? [fieldShape(field, "guarded")] : [];
  }

  private list(node: NodeOf<State, "list">, reader: OperandReader, at: WalkState<State>): void {
    const source = reader.demand(node.source);
    const items = isOverMap(node) ? this.constraints.entries(source, node.place) : [reader.items(source)];
    const { variables, body, otherwise } = node;
    const listing = (): void =>
      variables.length === 0 ? this.sequence(body, { ...at, items }) : this.loop(variables, items, body, at);
    this.either([listing, () => this.sequence(otherwise, { ...at, certain: false })], true);
  }

  private loop(variables: string[], items: Shapes[], body: Node<State>[], outer: WalkState<State>): void {
    const bound = new Map([...outer.bound, ...variables.map((name, index) => [name, items[index] ?? []] as const)]);
    const at = { ...outer, bound, inLoop: true };
    const assignments = [...descendants(body)].filter((node) => "local" in node);
    // What a turn leaves for the next, such as the previous item, is no field. `<#assign x = x!0>` does read one.
    for (const node of assignments) {
      const key = node.local ? `${at.calls.length} ${node.name}` : node.name;
      const readsItself = node.type === "assign" && countUses(node.value, node.name) > 0;
      if (!readsItself && !this.variables.has(key)) this.variables.set(key, this.knownField(key));
    }
    this.sequence(body, at);
    if (assignments.length > 0 && !outer.inLoop) this.sequence(body, { ...at, certain: false });
  }

  private call(node: Omit<NodeOf<State, "call">, "type" | "place">, reader: OperandReader, at: WalkState<State>): void {
    const { macro, binds, body } = node;
    this.constraints.step(STEPS_IN_A_CALL + this.variables.size);
    const args = macro.parameters.map(({ fallback }, index) => {
      const arg = node.args[index];
      return arg ? loosen(fallback ? reader.optional(arg) : reader.demand(arg), "guarded") : [];
    });
    if (at.calls.length >= DEEPEST_CALL || at.calls.filter((call) => call === macro).length >= LEVELS_OF_RECURSION) {
      for (const field of fieldsOf(args.flat())) field.cutOff();
      return;
    }
    const nested = (values: Shapes[], certain: boolean): void => {
      const bound = new Map([...at.bound, ...binds.map((name, index) => [name, values[index] ?? []] as const)]);
      const depth = `${inner.calls.length} `;
      // A call in the body uses the same depth for its own locals.
      const locals = [...this.variables].filter(([key]) => key.startsWith(depth));
      this.sequence(body, { ...at, bound, certain });
      for (const [key, shapes] of locals) this.variables.set(key, shapes);
    };
    const inner: WalkState<State> = { ...at, bound: new Map(), calls: [...at.calls, macro], nested };
    for (const [index, { name, fallback }] of macro.parameters.entries()) {
      const unused = node.args[index] !== undefined;
      const otherwise =
        fallback && this.readerAt(macro.place, { ...inner, certain: at.certain && !unused }).demand(fallback);
      this.assign({ name, local: true }, union(args[index]!, loosen(otherwise ?? [], "guarded")), inner);
    }
    this.sequence(macro.body, inner);
    for (const key of this.variables.keys()) if (key.startsWith(`${inner.calls.length} `)) this.variables.delete(key);
  }

  /** A cell's format says nothing about a computed value, such as a counter or `?string`. */
  private cell(use: CellUse, shapes: Shapes, place: Place): void {
    const undecided = shapes.filter((shape) => shape.type === "field" || (shape.type === "sum" && !shape.kind));
    if (use.need) this.constraints.use(undecided, use.need, place);
    for (const field of fieldsOf(shapes)) {
      if (use.likely) field.lean([use.likely], WEIGHT.control);
      for (const option of use.options ?? []) field.labels.add(option);
    }
    this.cells.push([use, shapes]);
  }

  private operand({ expression, use }: Operand, reader: OperandReader): void {
    const { place } = reader.context;
    if (use.as === "text") {
      const shapes = reader.demand(expression, PRINTABLE);
      return use.sample === undefined ? undefined : this.goals.needs(shapes, use.sample);
    }
    if (use.as === "cell") return this.cell(use, reader.demand(expression, PRINTABLE), place);
    if (use.as === "kind") return void reader.demand(expression, needOf(use.kind));
    const shapes = reader.uncertain.optional(expression);
    const fields = fieldsOf(shapes);
    if (use.as === "tick") {
      if (fields.length === 0 && use.label === undefined) this.constraints.use(shapes, BOOLEAN, place);
      for (const field of fields) this.constraints.box(field, use.label, place);
      return this.goals.condition(expression);
    }
    for (const field of fields) {
      field.control(use.kind);
      field.label ??= use.label;
      for (const option of use.options ?? []) field.labels.add(option);
    }
  }
}
