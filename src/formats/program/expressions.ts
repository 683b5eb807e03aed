import { mapExpression, mapTagExpressions, mapTokenExpressions } from "../../language/map-expression.js";
import type { Expression, Place } from "../../language/syntax.js";
import { walk, type XmlElement } from "../../package/xml/tree.js";
import { mapMarker } from "../markers/marker.js";
import { isMarker, isSlot, isTag, type Annotated } from "./nodes.js";

export type Rewriter = (expression: Expression, place: Place, holder: XmlElement) => Expression | undefined;

/** Rewrites, top-down, every expression in or below `root`. `enter` can keep it out of an element. */
export function rewriteExpressions(
  root: XmlElement,
  rewriter: Rewriter,
  enter: (node: XmlElement) => boolean = () => true,
): void {
  rewriteOwn(root, rewriter);
  walk(root, (node) => {
    if (!enter(node)) return false;
    rewriteOwn(node, rewriter);
    return true;
  });
}

/** Whether any expression in or below `root`, or any part of one, passes the test. */
export function someExpression(
  root: XmlElement,
  test: (expression: Expression) => boolean,
  enter?: (node: XmlElement) => boolean,
): boolean {
  let found = false;
  const note = (expression: Expression): undefined => {
    found ||= test(expression);
  };
  rewriteExpressions(root, note, enter);
  return found;
}

function rewriteOwn(node: Annotated, rewriter: Rewriter): void {
  const at = (place: Place) => (expression: Expression) => rewriter(expression, place, node);
  if (node.dynamicAttributes)
    for (const value of Object.values(node.dynamicAttributes)) rewriteExpressions(value, rewriter);
  if (isMarker(node))
    Object.assign(
      node,
      mapMarker(node, (expression) => mapExpression(expression, at(node.place))),
    );
  else if (isTag(node)) node.tag = mapTagExpressions(node.tag, at(node.tag.place));
  else if (isSlot(node) && "place" in node.token) node.token = mapTokenExpressions(node.token, at(node.token.place));
}

/** The names in `a.b.c`, or undefined for any other expression. */
export function pathOf(expression: Expression): string[] | undefined {
  if (expression.type === "variable") return [expression.name];
  if (expression.type !== "member") return undefined;
  const outer = pathOf(expression.target);
  return outer && [...outer, expression.name];
}

export function pathExpression([first, ...rest]: string[]): Expression {
  return rest.reduce<Expression>((target, name) => ({ type: "member", target, name }), {
    type: "variable",
    name: first!,
  });
}

/** What an expression is about: `a.b` in `(a.b!0)?string('0.0')`. */
export function subjectOf(expression: Expression): Expression {
  if (expression.type === "builtin" || expression.type === "default") return subjectOf(expression.target);
  return expression.type === "group" ? subjectOf(expression.inner) : expression;
}
