import { ungroup } from "../map-expression.js";
import type { BinaryOperator, Expression } from "../syntax.js";
import { constantOf, fieldsOf, originsOf, type Shapes, sourcesOf } from "./shapes.js";

const OPPOSITE: Partial<Record<BinaryOperator, BinaryOperator>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};
const MIRRORED: Partial<Record<BinaryOperator, BinaryOperator>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

/** Steers the samples so that conditions hold and nothing fails. */
export class SampleGoals {
  /** What each expression turned out to be when it was last read. */
  readonly shapes = new Map<Expression, Shapes>();

  /** Asks for a condition to come out as `truth`. */
  condition(expression: Expression, truth = true): void {
    const node = ungroup(expression);
    if (node.type === "unary") return this.condition(node.operand, !truth);
    if (node.type === "binary") {
      const { operator, left, right } = node;
      if (operator === "&&" || operator === "||") {
        this.condition(left, truth);
        // `!x?? || x == 1` needs its right side as well, and an earlier preference holds anyway.
        return this.condition(right, truth);
      }
      const wanted = truth ? operator : OPPOSITE[operator];
      if (wanted) this.comparison(this.of(left), wanted, this.of(right));
    } else if (node.type !== "builtin") {
      for (const { hints } of fieldsOf(this.of(node))) hints.prefer(truth);
    } else if (truth && (node.name === "contains" || node.name === "starts_with" || node.name === "ends_with")) {
      this.includes(this.of(node.target), node.name, this.of(node.args[0]!));
    }
  }

  comparison(left: Shapes, operator: BinaryOperator, right: Shapes): void {
    const value = constantOf(right);
    if (value === undefined && constantOf(left) !== undefined) {
      return this.comparison(right, MIRRORED[operator] ?? operator, left);
    }
    if (value === undefined) {
      const rank = operator === "==" ? 1 : operator.startsWith(">") ? 2 : 0;
      for (const { hints } of sourcesOf(left, "same")) hints.rank ??= rank;
      for (const { hints } of sourcesOf(right, "same")) hints.rank ??= 2 - rank;
      return;
    }
    for (const { hints } of sourcesOf(left, "same", "piece")) {
      if (operator === "==") hints.prefer(value);
      else if (typeof value === "boolean") hints.prefer(!value);
      else if (operator === "!=") hints.shun(value);
      else if (typeof value !== "number") continue;
      else if (operator.startsWith(">")) hints.atLeast(value);
      else hints.atMost(value);
      if (operator === ">" || operator === "<") hints.shun(value);
    }
    if (typeof value === "number" && (operator === "==" || operator.startsWith(">"))) {
      for (const { hints } of sourcesOf(left, "size")) hints.holds(operator === ">" ? value + 1 : value);
    }
  }

  includes(text: Shapes, where: "contains" | "starts_with" | "ends_with", part: Shapes): void {
    const value = constantOf(part);
    if (typeof value === "string") for (const { hints } of sourcesOf(text, "same")) hints.includes(where, value);
  }

  /** Makes a text or list long enough for an index. */
  reaches(whole: Shapes, index: Shapes, beyond = 1): void {
    const value = constantOf(index);
    this.needs(index, 0);
    const size = (typeof value === "number" ? value : 0) + beyond;
    for (const { fields, via, separator } of originsOf(whole)) {
      for (const { hints } of fields) {
        if (via === "same") hints.holds(size);
        else if (separator) hints.splits(separator, size);
      }
    }
  }

  needs(shapes: Shapes, value: string | number): void {
    for (const { hints } of sourcesOf(shapes, "same", "piece")) hints.needed ??= value;
  }

  nonzero(expression: Expression): void {
    const node = ungroup(expression);
    if (node.type === "unary") return this.nonzero(node.operand);
    if (node.type !== "binary") {
      for (const { hints } of sourcesOf(this.of(node), "same")) hints.avoided.add(0);
    } else if (node.operator === "-") {
      this.comparison(this.of(node.left), ">", this.of(node.right));
    } else {
      this.nonzero(node.left);
      this.nonzero(node.right);
    }
  }

  private of(expression: Expression): Shapes {
    return this.shapes.get(expression) ?? [];
  }
}
