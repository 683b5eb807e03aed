import { BOOLEAN, LIST, NUMBER, ORDERED, TEXT, type Need } from "../builtins/needs.js";
import { ungroup } from "../map-expression.js";
import { asLoopBuiltin } from "../run/scope.js";
import type { Expression, ExpressionOf } from "../syntax.js";
import type { InferenceContext, OperandReader } from "./operand-reader.js";
import { readBuiltin } from "./read-builtin.js";
import {
  constantOf,
  EMPTY,
  expectEmpty,
  fieldShape,
  fieldsOf,
  isMap,
  loosen,
  originsOf,
  plainShape,
  sourcesOf,
  union,
  type Shapes,
} from "./shapes.js";

/** It suits a key that is text and one that is a number. */
const SAMPLE_KEY = "1";

/** Evaluates the expressions of one marker on shapes instead of values, and notes what that asks of the fields. */
export class ExpressionReader implements OperandReader {
  constructor(readonly context: InferenceContext) {}

  get uncertain(): ExpressionReader {
    return new ExpressionReader({ ...this.context, certain: false });
  }

  binding(name: string, shapes: Shapes): ExpressionReader {
    return new ExpressionReader({ ...this.context, bound: new Map(this.context.bound).set(name, shapes) });
  }

  demand(expression: Expression, need?: Need): Shapes {
    const shapes = this.require(this.optional(expression));
    if (need) this.context.constraints.use(shapes, need, this.context.place);
    return shapes;
  }

  require(shapes: Shapes): Shapes {
    for (const shape of shapes) {
      if (shape.type !== "field" || shape.hold === "guarded" || shape.field.demanded === "always") continue;
      shape.field.demanded = this.context.certain && shape.hold === "firm" ? "always" : "sometimes";
      shape.field.noteDemand();
    }
    return shapes;
  }

  /** The left side of `!` or `??`. */
  guarded(expression: Expression): Shapes {
    const isGroup = expression.type === "group";
    const shapes = (isGroup ? this.uncertain : this).optional(expression);
    for (const field of fieldsOf(shapes)) field.guard(isGroup);
    return loosen(shapes, "guarded");
  }

  condition(expression: Expression): void {
    this.demand(expression, BOOLEAN);
    this.context.goals.condition(expression);
  }

  items(shapes: Shapes): Shapes {
    return this.context.constraints.items(shapes, this.context.place);
  }

  member(shapes: Shapes, name: string): Shapes {
    const { constraints, place } = this.context;
    if (fieldsOf(shapes).length === 0 || /^[^.[\]]+$/.test(name)) return constraints.member(shapes, name, place);
    constraints.refuse(place, `"${name}" cannot be the name of a field`);
    return [];
  }

  /** Asks that both sides be of one kind. */
  equality(left: Shapes, right: Shapes): void {
    // Anything can be compared with "", which is what `x!` gives for nothing.
    if (constantOf(left) === "" || constantOf(right) === "") return expectEmpty([...left, ...right]);
    this.context.constraints.compare(left, right, this.context.place);
    const suggest = (side: Shapes, literal: unknown): void => {
      if (literal && typeof literal === "string") for (const field of fieldsOf(side)) field.literals.add(literal);
    };
    suggest(left, constantOf(right));
    suggest(right, constantOf(left));
  }

  optional(expression: Expression): Shapes {
    const shapes = this.read(expression);
    this.context.constraints.step(shapes.length + 1);
    this.context.goals.shapes.set(expression, shapes);
    return shapes;
  }

  private read(node: Expression): Shapes {
    switch (node.type) {
      case "variable":
        return this.variable(node.name);
      case "member":
        return this.member(this.demand(node.target), node.name);
      case "each":
        return this.items(this.demand(node.target));
      case "index":
        return this.index(node);
      case "builtin":
        return readBuiltin(node, this);
      case "call":
        return this.context.call(node.name, node.args, this);
      case "binary":
        return this.binary(node);
      case "group":
        return this.optional(node.inner);
      case "default": {
        const target = this.guarded(node.target);
        return union(target, node.fallback ? loosen(this.uncertain.optional(node.fallback), "partial") : [EMPTY]);
      }
      case "exists":
        this.guarded(node.target);
        return plainShape("BOOLEAN");
      case "unary": {
        const value = constantOf(this.demand(node.operand, node.operator === "!" ? BOOLEAN : NUMBER));
        if (node.operator === "!") return plainShape("BOOLEAN");
        const constant = typeof value === "number" ? value * (node.operator === "-" ? -1 : 1) : undefined;
        return [{ type: "plain", kind: "NUMBER", constant }];
      }
      case "string":
        return [{ type: "plain", kind: "TEXT", constant: node.value }];
      case "number":
        return [{ type: "plain", kind: "NUMBER", constant: Number(node.digits) }];
      case "boolean":
        return [{ type: "plain", kind: "BOOLEAN", constant: node.value }];
      case "list":
        return [{ type: "list", items: union(...node.items.map((item) => this.demand(item))) }];
      case "hash":
        return [{ type: "hash", members: new Map(node.entries.map(({ name, value }) => [name, this.demand(value)])) }];
      case "range": {
        const [from, to] = [node.from, node.to].map((bound) => (bound ? this.demand(bound, NUMBER) : []));
        for (const { hints } of sourcesOf(from!, "same")) hints.prefer(1);
        for (const { hints } of sourcesOf(to!, "same")) hints.prefer(3);
        return [{ type: "list", items: plainShape("NUMBER") }];
      }
      case "special":
        return plainShape(node.name === "now" ? "DATETIME" : "TEXT");
      case "lambda":
        return [];
    }
  }

  private variable(name: string): Shapes {
    const { bound, assigned, constraints, place } = this.context;
    const known = bound.get(name);
    if (known) return known;
    const legacy = asLoopBuiltin(name, (variable) => bound.has(variable));
    if (legacy) return this.read(legacy);
    return assigned(name) ?? [fieldShape(constraints.root.member(name, place)!, "firm")];
  }

  private binary({ operator, left, right }: ExpressionOf<"binary">): Shapes {
    const { constraints, goals, place } = this.context;
    if (operator === "&&" || operator === "||") {
      this.demand(left, BOOLEAN);
      this.uncertain.demand(right, BOOLEAN);
      return plainShape("BOOLEAN");
    }
    const need = "-*/%".includes(operator) ? NUMBER : undefined;
    const [first, second] = [this.demand(left, need), this.demand(right, need)];
    if (operator === "+") return constraints.sum(first, second, place);
    if (operator === "%") goals.needs(second, 2);
    if (operator === "/") goals.nonzero(right);
    if (need) return plainShape("NUMBER");
    if (operator === "==" || operator === "!=") this.equality(first, second);
    else constraints.compare(first, second, place, ORDERED);
    return plainShape("BOOLEAN");
  }

  private index({ target, index }: ExpressionOf<"index">): Shapes {
    const { constraints, goals, place } = this.context;
    const [whole, key] = [this.demand(target), this.demand(index)];
    const name = constantOf(key);
    if (typeof name === "string") return this.member(whole, name);
    const hashes = whole.filter((shape) => shape.type === "hash");
    if (hashes.length > 0) {
      constraints.use(key, { ...TEXT, kinds: ["TEXT", "CHOICE", "WORD_XML"] }, place);
      const [first] = hashes[0]!.members.keys();
      if (first !== undefined) goals.needs(key, first);
      return union(...hashes.flatMap(({ members }) => [...members.values()]));
    }

    const isTextKey = key.length > 0 && key.every((shape) => shape.type === "plain" && shape.kind === "TEXT");
    if (whole.some(isMap) || (isTextKey && fieldsOf(whole).length > 0)) {
      constraints.use(key, { ...TEXT, neutral: true }, place);
      goals.needs(key, SAMPLE_KEY);
      for (const { hints } of fieldsOf(whole)) hints.keys.add(String(name ?? SAMPLE_KEY));
      return loosen(constraints.entries(whole, place)[1], "partial");
    }

    const range = ungroup(index);
    if (range.type !== "range") {
      if (fieldsOf(key).length > 0) for (const { listUses } of fieldsOf(whole)) listUses.byKey++;
      constraints.use(key, NUMBER, place);
      goals.reaches(whole, key);
    } else {
      const [from = [], to = []] = [range.from, range.to].map((bound) => bound && goals.shapes.get(bound));
      goals.reaches(whole, from, 0);
      if (range.end !== "length") goals.reaches(whole, to, range.end === "inclusive" ? 1 : 0);
    }
    const isSlice = range.type === "range";
    return this.part(whole, this.isList(whole, !isSlice), isSlice);
  }

  /** Both text and lists have indexes. Their other uses tell which this is, and else `guess` does. */
  private isList(whole: Shapes, guess: boolean): boolean {
    const { constraints } = this.context;
    const fields = fieldsOf(whole);
    const known = whole.filter((shape) => shape.type !== "field" || shape.field.verdict.weight > 0);
    const kind = known.map((shape) => constraints.kindOf(shape)).find(Boolean);
    if (kind) return LIST.kinds.includes(kind);
    for (const field of fields) field.guessed = true;
    return fields.some(({ path }) => constraints.corrections.has(path)) !== guess;
  }

  private part(whole: Shapes, isList: boolean, isSlice: boolean): Shapes {
    if (!isList) {
      this.context.constraints.use(whole, TEXT, this.context.place);
      return plainShape("TEXT", originsOf(whole)[0]);
    }
    const items = loosen(this.items(whole), "partial");
    return isSlice ? [{ type: "list", items }] : items;
  }
}
