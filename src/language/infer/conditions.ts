import type { Condition } from "../../fields/field.js";
import { ungroup } from "../map-expression.js";
import type { Expression } from "../syntax.js";
import { constantOf, type Shapes } from "./shapes.js";

type Known = ReadonlyMap<Expression, Shapes>;

/** The values for which a built-in is false. */
const FALSE_FOR = new Map<string, Condition["values"]>([
  ["has_content", [""]],
  ["truthy", ["", false, 0]],
]);

/** The field that the expression is, perhaps with a default of nothing. */
function subjectOf(given: Expression, known: Known): string | undefined {
  const node = ungroup(given);
  if (node.type === "default") {
    const isNothing = !node.fallback || [false, ""].includes(constantOf(known.get(node.fallback)) as string);
    return isNothing ? subjectOf(node.target, known) : undefined;
  }
  const [shape, other] = known.get(node) ?? [];
  if ((node.type !== "variable" && node.type !== "member") || other || shape?.type !== "field") return undefined;
  // Outside a loop over it, an item is a fixed one, such as the first.
  const isFixedItem = node.type === "member" && !isPath(node);
  return isFixedItem ? undefined : shape.field.path;
}

function isPath(node: Expression): boolean {
  return node.type === "member" ? isPath(ungroup(node.target)) : node.type === "variable";
}

function testOf(subject: Expression, values: Condition["values"], negated: boolean, known: Known): Condition[] {
  const path = subjectOf(subject, known);
  return path === undefined ? [] : [{ path, values, negated }];
}

/** `kind == "a" || kind == "b"` is one test of two values. */
function either([left, ...moreLeft]: Condition[], [right, ...moreRight]: Condition[]): Condition[] {
  if (!left || left.path !== right?.path || moreLeft.length + moreRight.length > 0) return [];
  return left.negated || right.negated ? [] : [{ ...left, values: [...left.values, ...right.values] }];
}

/** Tests that a form can evaluate, and that hold whenever the expression comes out as `truth`. */
export function conditionsOf(test: Expression, truth: boolean, known: Known): Condition[] {
  const node = ungroup(test);
  if (node.type === "unary") return node.operator === "!" ? conditionsOf(node.operand, !truth, known) : [];
  if (node.type === "exists") return testOf(node.target, [""], truth, known);
  if (node.type === "builtin") {
    const values = FALSE_FOR.get(node.name);
    return values ? testOf(node.target, values, truth, known) : [];
  }
  if (node.type !== "binary") return testOf(node, [true], !truth, known);
  const { operator, left, right } = node;
  if (operator === "&&" || operator === "||") {
    const [first, second] = [conditionsOf(left, truth, known), conditionsOf(right, truth, known)];
    return truth === (operator === "&&") ? [...first, ...second] : either(first, second);
  }
  const value = constantOf(known.get(right));
  if (typeof value !== "string" || (operator !== "==" && operator !== "!=")) return [];
  return testOf(left, [value], truth !== (operator === "=="), known);
}
