import { childrenOf } from "../../../../language/map-expression.js";
import type { Expression, Tag } from "../../../../language/syntax.js";

export const DATA_IN_TAG =
  "Data never becomes markup, so a value may stand in a tag only within an attribute's quotes. Choose between fixed names with <#if>.";

function assignedTo(name: string, tags: readonly Tag[]): (Expression | undefined)[] {
  return tags
    .filter(({ binds }) => binds.includes(name))
    .map((tag) => (/^(assign|local|global)$/.test(tag.name) ? tag.expressions[tag.binds.indexOf(name)] : undefined));
}

/** All that an expression can print, when that is only ever one of the template's own strings. */
export function literalsOf(
  expression: Expression | undefined,
  tags: readonly Tag[],
  seen = new Set<string>(),
): string[] | undefined {
  const all = (options: (Expression | undefined)[]): string[] | undefined => {
    const found = options.map((option) => literalsOf(option, tags, seen));
    return options.length > 0 && found.every((literals) => literals !== undefined) ? found.flat() : undefined;
  };
  switch (expression?.type) {
    case "string":
      return [expression.value];
    case "group":
      return all([expression.inner]);
    case "builtin":
      return /^(then|string)$/.test(expression.name) && expression.args.length === 2 ? all(expression.args) : undefined;
    case "variable":
      if (seen.has(expression.name)) return [];
      seen.add(expression.name);
      return all(assignedTo(expression.name, tags));
    default:
      return undefined;
  }
}

/** Whether XML that the author wrote in a string or a variable may be what an expression prints. */
export function mayHoldMarkup(expression: Expression, tags: readonly Tag[]): boolean {
  if (expression.type === "string") return expression.value.includes("<");
  if (expression.type === "variable")
    return tags.some(({ name, binds }) => name !== "list" && binds.includes(expression.name));
  return childrenOf(expression).some((inner) => mayHoldMarkup(inner, tags));
}

/** Whether a string is joined to a value in the middle of a tag, as in `"<w:" + name + "/>"`. */
export function buildsTag(expression: Expression): boolean {
  const endsInTag = (left: Expression): boolean =>
    left.type === "binary"
      ? endsInTag(left.right)
      : left.type === "string" && /<\/?\w+:[^<>"']*(("[^"<]*"|'[^'<]*')[^<>"']*)*$/.test(left.value);
  if (expression.type === "binary" && expression.operator === "+" && expression.right.type !== "string") {
    if (endsInTag(expression.left)) return true;
  }
  return childrenOf(expression).some(buildsTag);
}
