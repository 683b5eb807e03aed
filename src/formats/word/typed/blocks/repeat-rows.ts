import type { Expression, Place, Tag } from "../../../../language/syntax.js";
import { child, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { pathOf, rewriteExpressions, type Rewriter } from "../../../shared/expressions.js";
import { isTag, tagNode, type TagNode } from "../../../shared/nodes.js";
import { pairTags } from "../../../shared/scopes.js";
import { rangeMarkOf } from "../../wordml/ranges.js";
import { STORIES } from "../../wordml/structure.js";
import type { Draft } from "../draft/draft.js";

/** Built-ins that ask about the turn of a loop, so that `measures?counter` means the row's number. */
export const LOOP_BUILTINS: ReadonlySet<string> = new Set(["counter", "index", "has_next", "is_first", "is_last"]);

interface RepeatedList {
  /** The list's path, which names the loop variable too. */
  key: string;
  source: Expression;
  place: Place;
}

/** A row or paragraph, with the tags around it that were typed in it. */
interface Unit {
  from: number;
  to: number;
  list: RepeatedList;
}

/** Puts a loop around each row that holds a `list[]`, and around each such paragraph outside a table. */
export function repeatRows(draft: Draft): void {
  for (const { root } of draft.stories) repeatBelow(root, draft);
}

function repeatBelow(parent: XmlElement, draft: Draft): void {
  // Each round binds one level of `orders[].lines[]`.
  while (repeatChildren(parent, draft));
  for (const node of elementsOf(parent)) if (node.children.length > 0) repeatBelow(node, draft);
}

export function outsideTables({ name }: XmlElement): boolean {
  return name !== "w:tbl";
}

/** Rewrites the row's expressions, and those in the tags that were typed in it and now stand around it. */
export function rewriteRow(row: XmlElement, lifted: readonly TagNode[], rewriter: Rewriter): void {
  for (const node of [row, ...lifted]) rewriteExpressions(node, rewriter, outsideTables);
}

/**
 * A content control is copied with the one row that it holds, or with the paragraph that it fills. A repeating section
 * gets the copies of its item.
 */
function isRepeatable(node: XmlElement): boolean {
  if (node.name !== "w:sdt") return node.name === "w:tr" || node.name === "w:p";
  const [only, ...more] = elementsOf(child(node, "w:sdtContent")).filter((inner) => !rangeMarkOf(inner));
  if (!only || more.length > 0 || child(node, "w:sdtPr", "w15:repeatingSection")) return false;
  return only.name === "w:p" ? child(node, "w:sdtPr", "w:tag") !== undefined : isRepeatable(only);
}

function repeatChildren(parent: XmlElement, draft: Draft): boolean {
  const nodes = elementsOf(parent);
  if (!nodes.some(isRepeatable)) return false;
  const closers = pairTags(parent);
  const units: Unit[] = [];
  nodes.forEach((node, index) => {
    const unit = isRepeatable(node) && unitAt(nodes, index, closers, draft);
    if (!unit) return;
    const last = units.at(-1);
    const isAdjacent =
      last &&
      nodes
        .slice(last.to + 1, unit.from)
        .every((between) => !isTag(between) && !between.children.length && between.name !== "w:p");
    if (isAdjacent && last.list.key === unit.list.key) last.to = unit.to;
    else units.push(unit);
  });
  for (const { from, to, list } of units.reverse()) {
    const variable = `${list.key}[]`;
    const body = nodes.slice(from, to + 1);
    for (const node of body) rewriteExpressions(node, (expression) => bind(expression, list.key, variable));
    const tag: Tag = {
      type: "tag",
      name: "list",
      role: "open",
      place: list.place,
      expressions: [list.source],
      binds: [variable],
    };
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
  draft: Draft,
): Unit | undefined {
  const row = nodes[index]!;
  let pairs = 0;
  const isPairAround = (distance: number): boolean => {
    const [open, close] = [nodes[index - distance], nodes[index + distance]];
    return isTag(open) && open.row === row && closers.get(open) === close;
  };
  while (isPairAround(pairs + 1)) pairs++;

  const lists = listsIn([row, ...nodes.slice(index - pairs, index)]);
  const [list, other] = lists;
  if (!list) return undefined;
  if (other) {
    const message = `${list.place.source} and ${other.place.source} at ${other.place.location} would repeat the same row over two lists.`;
    draft.fault("TWO_LISTS", list.place.location, `${message} Give each list its own row.`);
  }
  // A condition on the item belongs inside the loop, and one on the list outside.
  let distance = pairs;
  while (distance > 0 && !mentionsItem(nodes[index - distance]!, list.key)) distance--;
  return { from: index - distance, to: index + distance, list };
}

function listsIn(nodes: XmlElement[]): RepeatedList[] {
  const lists = new Map<string, RepeatedList>();
  const find: Rewriter = (expression, place) => {
    const key = expression.type === "each" ? pathOf(expression.target)?.join(".") : undefined;
    if (expression.type === "each" && key && !lists.has(key)) lists.set(key, { key, source: expression.target, place });
    return undefined;
  };
  // In a paragraph's text box or note, it is the inner paragraph that repeats.
  const enter = (node: XmlElement): boolean =>
    outsideTables(node) && !(nodes[0]!.name === "w:p" && STORIES.has(node.name));
  for (const node of nodes) rewriteExpressions(node, find, enter);
  return [...lists.values()];
}

function mentionsItem(node: XmlElement, key: string): boolean {
  let found = false;
  rewriteExpressions(node, (expression) => void (found ||= bind(expression, key, key) !== undefined));
  return found;
}

/** `list[]`, `list.member` and `list?counter`, as said of the loop variable. */
function bind(expression: Expression, key: string, name: string): Expression | undefined {
  const isAboutItem =
    expression.type === "each" ||
    expression.type === "member" ||
    (expression.type === "builtin" && LOOP_BUILTINS.has(expression.name));
  if (!isAboutItem || pathOf(expression.target)?.join(".") !== key) return undefined;
  const item: Expression = { type: "variable", name };
  return expression.type === "each" ? item : { ...expression, target: item };
}
