import type { Condition } from "../../fields/field.js";
import { ungroup } from "../map-expression.js";
import type { Expression } from "../syntax.js";
import { constantOf, type Shapes } from "./shapes.js";

type Known = ReadonlyMap<Expression, Shapes>;

export function negate(condition: Condition): Condition {
  return { ...condition, negated: !condition.negated };
}

/** The field outside all lists that the expression is, perhaps with a default of nothing. */
function subjectOf(given: Expression, known: Known): string | undefined {
  const node = ungroup(given);
  if (node.type === "default") {
    const isNothing = !node.fallback || [false, ""].includes(constantOf(known.get(node.fallback)) as string);
    return isNothing ? subjectOf(node.target, known) : undefined;
  }
  const [shape, other] = known.get(node) ?? [];
  if ((node.type !== "variable" && node.type !== "member") || other || shape?.type !== "field") return undefined;
  return shape.field.path.includes("[") ? undefined : shape.field.path;
}

/** A test that a form can evaluate: `paid`, `!paid`, `kind == "a"`, `kind != "a"` or `kind == "a" || kind == "b"`. */
export function conditionOf(test: Expression, known: Known): Condition | undefined {
  const node = ungroup(test);
  if (node.type === "unary" && node.operator === "!") {
    const inner = conditionOf(node.operand, known);
    return inner && negate(inner);
  }
  if (node.type !== "binary") {
    const path = subjectOf(node, known);
    return path === undefined ? undefined : { path, values: [true], negated: false };
  }
  if (node.operator === "||") {
    const [left, right] = [conditionOf(node.left, known), conditionOf(node.right, known)];
    if (!left || left.path !== right?.path || left.negated || right.negated) return undefined;
    return { ...left, values: [...left.values, ...right.values] };
  }
  const [path, value] = [subjectOf(node.left, known), constantOf(known.get(node.right))];
  if (path === undefined || typeof value !== "string" || !["==", "!="].includes(node.operator)) return undefined;
  return { path, values: [value], negated: node.operator === "!=" };
}
