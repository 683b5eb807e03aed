import type { Token } from "../../../language/host.js";
import { childrenOf, mapTokenExpressions } from "../../../language/map-expression.js";
import type { Expression, Place } from "../../../language/syntax.js";
import type { RenderState } from "../../program/render-state.js";
import { bindItem, gatherLists, variableOf, type RepeatedList } from "../../program/repeat-each.js";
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

export function mentionsVariable(tokens: Tokens, names: readonly string[]): boolean {
  let found = false;
  for (const token of tokens)
    mapToken(token, (expression) => {
      found ||= expression.type === "variable" && names.includes(expression.name);
    });
  return found;
}

function mapToken(
  token: Token<RenderState>,
  replace: (expression: Expression, place: Place) => Expression | undefined,
): Token<RenderState> {
  return "place" in token ? mapTokenExpressions(token, (expression) => replace(expression, token.place)) : token;
}
