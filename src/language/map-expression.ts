import type { Token } from "./host.js";
import type { Expression, Tag } from "./syntax.js";

type Replace = (expression: Expression) => Expression | undefined;

/** Rebuilds an expression from the top down. What `replace` returns takes the node's place and is not descended. */
export function mapExpression(expression: Expression, replace: Replace): Expression {
  return replace(expression) ?? mapChildren(expression, (child) => mapExpression(child, replace));
}

export function mapTagExpressions(tag: Tag, replace: Replace): Tag {
  return { ...tag, expressions: tag.expressions.map((expression) => mapExpression(expression, replace)) };
}

export function mapTokenExpressions<State>(token: Token<State>, replace: Replace): Token<State> {
  if (token.type === "tag") return mapTagExpressions(token, replace);
  if (token.type === "print") return { ...token, expression: mapExpression(token.expression, replace) };
  if (token.type !== "action" && token.type !== "action-start") return token;
  const operands = token.action.operands.map(({ expression, use }) => ({
    use,
    expression: mapExpression(expression, replace),
  }));
  return { ...token, action: { ...token.action, operands } };
}

/** The direct parts of an expression, from left to right. */
export function childrenOf(expression: Expression): Expression[] {
  const children: Expression[] = [];
  mapChildren(expression, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

export function countUses(expression: Expression, name: string): number {
  if (expression.type === "variable") return expression.name === name ? 1 : 0;
  return childrenOf(expression).reduce((count, child) => count + countUses(child, name), 0);
}

export function ungroup(expression: Expression): Expression {
  return expression.type === "group" ? ungroup(expression.inner) : expression;
}

function mapChildren(node: Expression, map: (child: Expression) => Expression): Expression {
  switch (node.type) {
    case "member":
    case "each":
    case "exists":
      return { ...node, target: map(node.target) };
    case "index":
      return { ...node, target: map(node.target), index: map(node.index) };
    case "builtin":
      return { ...node, target: map(node.target), args: node.args.map(map) };
    case "call":
      return { ...node, args: node.args.map(map) };
    case "default":
      return { ...node, target: map(node.target), ...(node.fallback && { fallback: map(node.fallback) }) };
    case "list":
      return { ...node, items: node.items.map(map) };
    case "hash":
      return { ...node, entries: node.entries.map(({ name, value }) => ({ name, value: map(value) })) };
    case "range":
      return { ...node, from: map(node.from), ...(node.to && { to: map(node.to) }) };
    case "lambda":
      return { ...node, body: map(node.body) };
    case "unary":
      return { ...node, operand: map(node.operand) };
    case "binary":
      return { ...node, left: map(node.left), right: map(node.right) };
    case "group":
      return { ...node, inner: map(node.inner) };
    default:
      return node;
  }
}
