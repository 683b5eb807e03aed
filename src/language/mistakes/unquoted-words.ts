import type { InferredField } from "../../fields/field.js";
import { childrenOf } from "../map-expression.js";
import type { Expression, Place } from "../syntax.js";
import { expressionsOf, type Node } from "../tree.js";

interface Finding {
  place: Place;
  reason: string;
}

const YES = /^(yes|true|y|ja|oui|s[ií]|wahr|vrai)$/i;
const NO = /^(no|false|n|nein|non|falsch|faux)$/i;
const NOTHING = /^(null|nil|none|undefined|empty|blank)$/i;
/** Fields that are compared with each other mostly have names of several words, such as `homeCountry`. */
const ONE_WORD = /^(\p{L}\p{Ll}{2,}|\p{Lu}{2,}|\p{Lu}\d*)$/u;

/** Finds `<#if status == paid>`, where a word without quotes becomes a field that nothing else uses. */
export function unquotedWords<State>(nodes: readonly Node<State>[], fields: readonly InferredField[]): Finding[] {
  const compared = new Map<Expression, Place>();
  const otherwiseUsed = new Set<string>();
  const visit = (expression: Expression, place: Place): void => {
    if (expression.type === "binary" && /^[=!]=$/.test(expression.operator) && !isLiteral(expression.left))
      compared.set(expression.right, place);
    if (expression.type === "variable" && !compared.has(expression)) otherwiseUsed.add(expression.name);
    for (const inner of childrenOf(expression)) visit(inner, place);
  };
  for (const node of nodes) {
    if (node.type === "fixed") continue;
    const branches = "branches" in node ? node.branches : [];
    if (node.type === "switch") for (const { test, place } of branches) if (test) compared.set(test, place);
    for (const expression of expressionsOf(node))
      visit(expression, branches.find(({ test }) => test === expression)?.place ?? node.place);
  }
  const kinds = new Map(fields.map(({ path, kind }) => [path, kind]));
  return [...compared].flatMap(([expression, place]) => {
    if (expression.type !== "variable" || otherwiseUsed.has(expression.name)) return [];
    const { name } = expression;
    const advice = kinds.has(name) && adviceFor(name, kinds.get(name) === "TEXT");
    return advice
      ? { place, reason: `${name} has no quotes, so it is a field. Type ${advice}, or (${name}) for the field.` }
      : [];
  });
}

const isLiteral = ({ type }: Expression): boolean => type === "string" || type === "number" || type === "boolean";

function adviceFor(name: string, isText: boolean): string | undefined {
  if (NOTHING.test(name)) return `?? after a field to ask whether it has a value, "${name}" for the text`;
  if (YES.test(name) || NO.test(name)) return `${YES.test(name)} for a yes-or-no field, "${name}" for the text`;
  return isText && ONE_WORD.test(name) ? `"${name}" for the text` : undefined;
}
