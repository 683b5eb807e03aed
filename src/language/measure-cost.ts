import { SIGNATURES } from "./builtins/signatures.js";
import { childrenOf, countUses, ungroup } from "./map-expression.js";
import { flagsOf } from "./run/compile-builtin.js";
import type { Expression, ExpressionOf } from "./syntax.js";
import { bodiesOf, expressionsOf, type Node, type Tree } from "./tree.js";

export interface Cost {
  /** How deeply loops nest, counting built-ins that run through a list. */
  loopDepth: number;
  /** True when time and output are at most linear in the template's size × the data's size ^ loopDepth. */
  bounded: boolean;
  /** True when a regular expression runs, which cannot look at the clock. */
  searches: boolean;
}

/** Their work depends on a number or on a text's parts, not on the size of the data. */
const UNBOUNDED = new Set(["left_pad", "right_pad", "chunk", "split"]);
const CONSTANT_TIME = new Set(["size", "first", "last"]);
/** How many times longer than its data a marker may make a text. */
const MOST_GROWTH = 100;

/** `growing` names the variables that may hold computed text or lists. */
export function measureCost<State>({ body, macros }: Tree<State>, growing: ReadonlySet<string>): Cost {
  const cost: Cost = { loopDepth: 0, bounded: true, searches: false };
  const readsGrowing = (expression: Expression): boolean =>
    expression.type === "variable" ? growing.has(expression.name) : childrenOf(expression).some(readsGrowing);

  /** Returns the factor by which the expression may lengthen a text. */
  const visit = (node: Expression, depth: number): number => {
    cost.loopDepth = Math.max(cost.loopDepth, depth);
    if (node.type === "call" || node.type === "range" || (node.type === "list" && node.items.length > 0))
      cost.bounded = false;
    if (node.type === "builtin") return visitBuiltin(node, depth);
    // A slice is no longer than what it is cut from.
    const range = node.type === "index" && ungroup(node.index);
    const children = range && range.type === "range" ? [node.target, ...childrenOf(range)] : childrenOf(node);
    return children.reduce((growth, child) => Math.max(growth, visit(child, depth)), 1);
  };

  const visitBuiltin = (node: ExpressionOf<"builtin">, depth: number): number => {
    const { name, target, args } = node;
    const [first, second] = args;
    const flags = flagsOf(node);
    if (flags?.type === "string" && flags.value.includes("r")) cost.searches = true;
    if (UNBOUNDED.has(name) || cost.searches) cost.bounded = false;
    const iterates = SIGNATURES.get(name)!.target.kinds[0] === "LIST" && !CONSTANT_TIME.has(name);
    const inner = depth + (iterates ? 1 : 0);
    cost.loopDepth = Math.max(cost.loopDepth, inner);
    const operands = name === "seq_contains" && target.type === "list" ? target.items : [target];
    let growth = operands.reduce((most, operand) => Math.max(most, visit(operand, depth)), 1);
    for (const arg of args) growth *= visit(arg, inner);
    if (name === "replace") growth *= second?.type === "string" ? second.value.length + 1 : Infinity;
    if (name === "join" && first?.type !== "string") growth = Infinity;
    if (name === "map" && first?.type === "lambda") growth *= Math.max(1, countUses(first.body, first.parameter));
    if (growth > MOST_GROWTH) cost.bounded = false;
    return growth;
  };

  const walk = (nodes: readonly Node<State>[], depth: number): void => {
    for (const node of nodes) {
      for (const expression of expressionsOf(node)) visit(expression, depth);
      if (node.type === "call" || node.type === "capture") cost.bounded = false;
      if (node.type === "assign" && growing.has(node.name) && readsGrowing(node.value)) {
        cost.bounded = false;
      }
      const loops = node.type === "items" || (node.type === "list" && node.variables.length > 0);
      if (loops) cost.loopDepth = Math.max(cost.loopDepth, depth + 1);
      for (const [index, inner] of bodiesOf(node).entries()) walk(inner, depth + (loops && index === 0 ? 1 : 0));
    }
  };

  for (const nodes of [body, ...macros.map((macro) => macro.body)]) walk(nodes, 0);
  return cost;
}
