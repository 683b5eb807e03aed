import type { Problem } from "../../../errors/docgate-error.js";
import { countUses, mapExpression, mapTagExpressions } from "../../../language/map-expression.js";
import type { Expression } from "../../../language/syntax.js";
import { elementsOf, type XmlElement } from "../../../package/xml/tree.js";
import { isTag, tagNodesIn, type TagNode } from "../../program/nodes.js";
import { walkScopes } from "../../program/scopes.js";
import { SLIDE, type Deck } from "./deck.js";

/**
 * What a slide assigns holds for the loop or condition around it too. That runs before the slide does, and would take
 * the name for a field, so it is given the assigned expression in the name's place.
 */
export function shareSlideVariables({ root, context }: Deck): void {
  const assignedEarlier = new Set<string>();
  let openers: TagNode[] = [];
  for (const node of elementsOf(root)) {
    if (isTag(node)) {
      if (node.role !== "close") openers.push(node);
      continue;
    }
    const values = node.name === SLIDE && openers.length > 0 ? valuesAssignedIn(node, assignedEarlier) : undefined;
    for (const opener of values ? openers : []) {
      const used = [...values!.keys()].find((name) => opener.tag.expressions.some((own) => demands(own, name)));
      if (used === undefined) continue;
      if (context.readings.allows("slide-variables")) opener.tag = mapTagExpressions(opener.tag, replacer(values!));
      else warnOnce(opener, used, context.warnings);
    }
    for (const { tag } of tagNodesIn(node))
      if (tag.name === "assign") for (const name of tag.binds) assignedEarlier.add(name);
    openers = [];
  }
}

/** Of the names that the slide always assigns, and that mean nothing before it does. */
function valuesAssignedIn(slide: XmlElement, assignedEarlier: ReadonlySet<string>): Map<string, Expression> {
  const values = new Map<string, Expression>();
  walkScopes(slide, (node, { scope }) => {
    if (scope || !isTag(node) || node.tag.name !== "assign") return;
    for (const [index, expression] of node.tag.expressions.entries()) {
      const name = node.tag.binds[index]!;
      const inner = mapExpression(expression, (own) => (own.type === "variable" ? values.get(own.name) : undefined));
      if (!assignedEarlier.has(name) && countUses(inner, name) === 0) values.set(name, { type: "group", inner });
    }
  });
  return values;
}

/** A name before `??` or `!` is meant as a field, to which the slide may give a default. */
function replacer(values: ReadonlyMap<string, Expression>): (expression: Expression) => Expression | undefined {
  return (expression) => {
    if (expression.type === "exists" || expression.type === "default") return expression;
    return expression.type === "variable" ? values.get(expression.name) : undefined;
  };
}

function demands(expression: Expression, name: string): boolean {
  const without = mapExpression(expression, replacer(new Map([[name, { type: "boolean", value: true }]])));
  return countUses(without, name) < countUses(expression, name);
}

function warnOnce({ tag: { place } }: TagNode, name: string, warnings: Problem[]): void {
  const message = `${place.source} takes ${name} from the data, as it did when this version was stored, although its slide assigns it. Upload the file again to use the assigned value.`;
  if (!warnings.some((other) => other.message === message))
    warnings.push({ code: "ASSIGNED_TOO_LATE", message, location: place.location });
}
