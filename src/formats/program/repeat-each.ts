import type { Problem } from "../../errors/docgate-error.js";
import { isLoopBuiltin } from "../../language/builtins/signatures.js";
import { emptyTag } from "../../language/parse/read-tag.js";
import type { Expression, Place, Tag } from "../../language/syntax.js";
import { elementsOf, type XmlElement } from "../../package/xml/tree.js";
import { pathOf, rewriteExpressions, someExpression } from "./expressions.js";
import { isTag, tagNode, type TagNode } from "./nodes.js";
import { pairTags } from "./scopes.js";

/** What a `list[]` repeats in one format. */
export interface RepeatRules {
  /** The word for what the node is, such as `row`, if a `list[]` in it repeats it. */
  unitOf(node: XmlElement): string | undefined;
  /** False for what, inside the unit, repeats by itself. */
  belongsTo(unit: XmlElement, inner: XmlElement): boolean;
  /** True for what may stand between two units that repeat together. */
  isGap(node: XmlElement): boolean;
}

/** The `items` of an `items[]`. */
export interface RepeatedList {
  /** The list's path, which names the loop variable too. */
  key: string;
  source: Expression;
  place: Place;
}

export const variableOf = ({ key }: RepeatedList): string => `${key}[]`;

export function listTag(list: RepeatedList): Tag {
  return { ...emptyTag("list", "open"), place: list.place, expressions: [list.source], binds: [variableOf(list)] };
}

/** A row, paragraph or slide, with the tags around it that were typed in it. */
interface Unit {
  from: number;
  to: number;
  list: RepeatedList;
}

/** Puts a loop around each unit below `parent` that holds a `list[]`. */
export function repeatEach(parent: XmlElement, rules: RepeatRules, faults: Problem[]): void {
  // Each round binds one level of `orders[].lines[]`.
  while (repeatChildren(parent, rules, faults));
  for (const node of elementsOf(parent)) if (node.children.length > 0) repeatEach(node, rules, faults);
}

function repeatChildren(parent: XmlElement, rules: RepeatRules, faults: Problem[]): boolean {
  const nodes = elementsOf(parent);
  if (!nodes.some(rules.unitOf)) return false;
  const closers = pairTags(parent);
  const units: Unit[] = [];
  nodes.forEach((node, index) => {
    const unit = rules.unitOf(node) && unitAt(nodes, index, closers, rules, faults);
    if (!unit) return;
    const last = units.at(-1);
    const isAdjacent = last && nodes.slice(last.to + 1, unit.from).every(rules.isGap);
    if (isAdjacent && last.list.key === unit.list.key) last.to = unit.to;
    else units.push(unit);
  });
  for (const { from, to, list } of units.reverse()) {
    const body = nodes.slice(from, to + 1);
    for (const node of body) rewriteExpressions(node, (expression) => bindItem(expression, variableOf(list)));
    const tag = listTag(list);
    nodes.splice(to + 1, 0, tagNode({ ...tag, role: "close", expressions: [], binds: [] }));
    nodes.splice(from, 0, tagNode(tag));
  }
  if (units.length > 0) parent.children = nodes;
  return units.length > 0;
}

function unitAt(
  nodes: XmlElement[],
  index: number,
  closers: ReadonlyMap<TagNode, TagNode>,
  rules: RepeatRules,
  faults: Problem[],
): Unit | undefined {
  const row = nodes[index]!;
  let pairs = 0;
  const isPairAround = (distance: number): boolean => {
    const [open, close] = [nodes[index - distance], nodes[index + distance]];
    return isTag(open) && open.row === row && closers.get(open) === close;
  };
  while (isPairAround(pairs + 1)) pairs++;

  const [list, other] = listsIn([row, ...nodes.slice(index - pairs, index)], (inner) => rules.belongsTo(row, inner));
  if (!list) return undefined;
  if (other) {
    const word = rules.unitOf(row);
    const clash = `${list.place.source} and ${other.place.source} at ${other.place.location} would repeat the same ${word} over two lists.`;
    faults.push({
      code: "TWO_LISTS",
      location: list.place.location,
      message: `${clash} Give each list its own ${word}.`,
    });
  }
  // A condition on the item belongs inside the loop, and one on the list outside.
  const isAboutItem = (expression: Expression): boolean => bindItem(expression, variableOf(list)) !== undefined;
  let distance = pairs;
  while (distance > 0 && !someExpression(nodes[index - distance]!, isAboutItem)) distance--;
  return { from: index - distance, to: index + distance, list };
}

function listsIn(nodes: XmlElement[], enter: (node: XmlElement) => boolean): RepeatedList[] {
  const lists = new Map<string, RepeatedList>();
  for (const node of nodes) rewriteExpressions(node, gatherLists(lists), enter);
  return [...lists.values()];
}

/** Changes nothing, but notes the first mention of each outermost list. */
export function gatherLists(lists: Map<string, RepeatedList>): (expression: Expression, place: Place) => undefined {
  return (expression, place) => {
    const key = expression.type === "each" ? pathOf(expression.target)?.join(".") : undefined;
    if (expression.type === "each" && key && !lists.has(key)) lists.set(key, { key, source: expression.target, place });
    return undefined;
  };
}

/** `list[]`, `list.member` and `list?counter`, as said of the loop variable whose name is `list[]`. */
export function bindItem(expression: Expression, variable: string): Expression | undefined {
  const isAboutItem =
    expression.type === "each" ||
    expression.type === "member" ||
    (expression.type === "builtin" && isLoopBuiltin(expression.name));
  if (!isAboutItem || `${pathOf(expression.target)?.join(".")}[]` !== variable) return undefined;
  const item: Expression = { type: "variable", name: variable };
  return expression.type === "each" ? item : { ...expression, target: item };
}
