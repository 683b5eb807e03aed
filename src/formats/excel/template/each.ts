import type { Token } from "../../../language/host.js";
import { childrenOf, mapExpression, mapTagExpressions } from "../../../language/map-expression.js";
import type { Expression, Place } from "../../../language/syntax.js";
import { bindItem, gatherLists, type RepeatedList } from "../../program/repeat-each.js";
import type { RenderState } from "../../program/render-state.js";
import type { Tokens } from "./draft.js";

export function mentionsEach(expression: Expression): boolean {
  return expression.type === "each" || childrenOf(expression).some(mentionsEach);
}

/** The outermost lists that the tokens repeat over. */
export function listsIn(tokens: Tokens): RepeatedList[] {
  const lists = new Map<string, RepeatedList>();
  for (const token of tokens) mapToken(token, gatherLists(lists));
  return [...lists.values()];
}

export function variableOf({ key }: RepeatedList): string {
  return `${key}[]`;
}

/** Says `list[]`, `list.member` and `list?counter` of the loop's variable. */
export function bindToken<One extends Token<RenderState>>(token: One, list: RepeatedList): One {
  return mapToken(token, (expression) => bindItem(expression, variableOf(list))) as One;
}

export function mentionsItem(tokens: Tokens, list: RepeatedList): boolean {
  let found = false;
  for (const token of tokens)
    mapToken(token, (expression) => {
      found ||= bindItem(expression, variableOf(list)) !== undefined;
    });
  return found;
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
