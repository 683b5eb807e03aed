import { childrenOf, mapExpression, mapTagExpressions } from "../../../language/map-expression.js";
import type { Expression, Place, Token } from "../../../language/syntax.js";
import { isLoopBuiltin } from "../../../language/builtins/signatures.js";
import { pathOf } from "../../shared/expressions.js";
import type { RenderState } from "../../shared/writing/render-state.js";
import type { Tokens } from "./draft.js";

/** The `items` of an `items[]`. */
export interface RepeatedList {
  /** The list's path, which names the loop variable too. */
  key: string;
  source: Expression;
  place: Place;
}

export function mentionsEach(expression: Expression): boolean {
  return expression.type === "each" || childrenOf(expression).some(mentionsEach);
}

/** The outermost lists that the tokens repeat over. */
export function listsIn(tokens: Tokens): RepeatedList[] {
  const lists = new Map<string, RepeatedList>();
  for (const token of tokens) {
    mapToken(token, (expression, place) => {
      const key = expression.type === "each" ? pathOf(expression.target)?.join(".") : undefined;
      if (expression.type === "each" && key && !lists.has(key))
        lists.set(key, { key, source: expression.target, place });
      return undefined;
    });
  }
  return [...lists.values()];
}

export function variableOf({ key }: RepeatedList): string {
  return `${key}[]`;
}

/** Says `list[]`, `list.member` and `list?counter` of the loop's variable. */
export function bindItem<One extends Token<RenderState>>(token: One, list: RepeatedList): One {
  return mapToken(token, (expression) => bind(expression, list)) as One;
}

export function mentionsItem(tokens: Tokens, list: RepeatedList): boolean {
  let found = false;
  for (const token of tokens) mapToken(token, (expression) => void (found ||= bind(expression, list) !== undefined));
  return found;
}

function bind(expression: Expression, list: RepeatedList): Expression | undefined {
  const isAboutItem =
    expression.type === "each" ||
    expression.type === "member" ||
    (expression.type === "builtin" && isLoopBuiltin(expression.name));
  if (!isAboutItem || pathOf(expression.target)?.join(".") !== list.key) return undefined;
  const item: Expression = { type: "variable", name: variableOf(list) };
  return expression.type === "each" ? item : { ...expression, target: item };
}

function mapToken(
  token: Token<RenderState>,
  replace: (expression: Expression, place: Place) => Expression | undefined,
): Token<RenderState> {
  if (token.type === "fixed" || token.type === "action-end") return token;
  const here = (expression: Expression): Expression | undefined => replace(expression, token.place);
  if (token.type === "tag") return mapTagExpressions(token, here);
  if (token.type === "print") return { ...token, expression: mapExpression(token.expression, here) };
  const operands = token.action.operands.map(({ expression, use }) => ({
    use,
    expression: mapExpression(expression, here),
  }));
  return { ...token, action: { ...token.action, operands } };
}
