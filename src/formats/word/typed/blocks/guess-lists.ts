import type { FieldSettings } from "../../../../fields/field.js";
import type { Expression } from "../../../../language/syntax.js";
import { append, contains } from "../../../../package/xml/editing.js";
import { descendants, findAll, type XmlElement } from "../../../../package/xml/tree.js";
import { pathOf, rewriteExpressions, someExpression, subjectOf } from "../../../program/expressions.js";
import {
  isMarker,
  isSlot,
  isTag,
  tagNodesIn,
  type Annotated,
  type MarkerNode,
  type TagNode,
} from "../../../program/nodes.js";
import { cellsOf, contentOf, verticalMergeOf } from "../../wordml/structure.js";
import { isBlank } from "../draft/content.js";
import type { Draft } from "../draft/draft.js";
import { LOOP_BUILTINS, outsideTables } from "./repeat-rows.js";

/** `a_b` or `a.b`, split. */
interface TwoParts {
  list: string;
  /** The path of the field that it is when no row repeats. */
  plain: string;
  dotted: boolean;
  marker: MarkerNode;
}

interface CandidateRow {
  node: Annotated;
  lifted: TagNode[];
  twoParts: TwoParts[];
}

const LIST_BUILTINS = new Set([
  ...LOOP_BUILTINS,
  ..."size sum avg min max map filter sort sort_by reverse join first last seq_contains has_content".split(" "),
]);

/** Rewrites `${a_b}` and `${a.b}` to `${a[].b}` in the rows that look like rows of a list, or that settings call so. */
export function guessLists(draft: Draft): void {
  const settings = [...draft.includedSettings, ...draft.context.settings];
  const rows = rowsOfDraft(draft);
  const { bound, explicit } = namesInUse(draft);
  const byList = new Map<string, CandidateRow[]>();
  for (const row of rows) for (const list of new Set(row.twoParts.map((part) => part.list))) append(byList, list, row);

  const candidates = new Map<string, CandidateRow[]>();
  for (const [list, using] of byList) if (!bound.has(list)) candidates.set(list, using.filter(looksRepeated));
  const usedOtherwise = plainUses(draft, candidates);

  for (const [list, likely] of candidates) {
    const using = byList.get(list)!;
    const kind = settings.findLast((setting) => setting.path === list && setting.kind)?.kind;
    const isCertain = kind === "LIST" || (explicit.has(list) && !kind);
    if (!isCertain && (kind || usedOtherwise.has(list))) continue;
    const hasDots = (row: CandidateRow): boolean => row.twoParts.some((part) => part.list === list && part.dotted);
    const takesAll = kind === "LIST" && likely.length === 0;
    const chosen = isCertain
      ? using.filter((row) => takesAll || likely.includes(row) || hasDots(row) || hasExplicit(row, list))
      : likely.filter((row) => !isOverruled(row, settings));
    for (const row of chosen) markAsItems(row, list);
    if (chosen[0] && !isCertain) warnOfGuess(list, chosen[0], draft);
  }
}

function rowsOfDraft(draft: Draft): CandidateRow[] {
  const lifted = new Map<XmlElement, TagNode[]>();
  const nodes = draft.stories.flatMap(({ root }) => descendants(root, "w:tr", "#tag"));
  for (const node of nodes) if (isTag(node) && node.row) append(lifted, node.row, node);
  return nodes
    .filter((node) => !isTag(node))
    .map((node) => ({
      node,
      lifted: lifted.get(node) ?? [],
      twoParts: ownMarkersIn(node).flatMap((marker) => twoPartsOf(marker) ?? []),
    }));
}

function ownMarkersIn(holder: XmlElement): MarkerNode[] {
  return findAll(holder, isMarker, outsideTables).filter(isMarker);
}

function twoPartsOf(marker: MarkerNode): TwoParts | undefined {
  const path = pathOf(subjectOf(marker.value));
  const list = path && (path.length > 1 ? path[0] : splitName(path[0]!)?.[0]);
  return list ? { list, plain: path.join("."), dotted: path.length > 1, marker } : undefined;
}

function splitName(name: string): [string, string] | undefined {
  const at = name.indexOf("_");
  return at > 0 && at < name.length - 1 ? [name.slice(0, at), name.slice(at + 1)] : undefined;
}

function looksRepeated({ node, twoParts }: CandidateRow): boolean {
  const printed = twoParts.filter(({ marker }) => marker.sign === "$");
  if (printed.length === 0 || printed.some(({ list }) => list !== printed[0]!.list)) return false;
  const cells = cellsOf(node);
  const first = cells.find((cell) => !verticalMergeOf(cell) && !isBlank(cell));
  const holdsOnly = (cell: XmlElement): boolean => {
    const [only, ...more] = visibleIn(cell);
    return more.length === 0 && printed.some(({ marker }) => marker === only);
  };
  return cells.some(holdsOnly) && (first === undefined || ownMarkersIn(first).length > 0);
}

function visibleIn(holder: XmlElement): XmlElement[] {
  const shown = contentOf(holder).filter((node) => !isBlank(node) && !(isSlot(node) && node.children.length === 0));
  return shown.flatMap((node) =>
    node.name !== "w:tbl" && !isMarker(node) && contains(node, isMarker) ? visibleIn(node) : [node],
  );
}

function namesInUse(draft: Draft): { bound: Set<string>; explicit: Set<string> } {
  const bound = new Set<string>();
  const explicit = new Set<string>();
  for (const { root } of draft.stories) {
    for (const node of tagNodesIn(root)) for (const name of node.tag.binds) bound.add(name);
    rewriteExpressions(root, (expression) => {
      if (expression.type === "each" && expression.target.type === "variable") explicit.add(expression.target.name);
      return undefined;
    });
  }
  return { bound, explicit };
}

/** The names that are printed, tested or taken apart anywhere but in the rows that would repeat over them. */
function plainUses(draft: Draft, candidates: ReadonlyMap<string, CandidateRow[]>): Set<string> {
  const listOfHolder = new Map<XmlElement, Set<string>>();
  for (const [list, rows] of candidates) {
    for (const { node, lifted } of rows) {
      for (const holder of [node, ...lifted]) {
        rewriteExpressions(
          holder,
          (_, __, inner) => void listOfHolder.set(inner, (listOfHolder.get(inner) ?? new Set()).add(list)),
        );
      }
    }
  }
  const used = new Set<string>();
  for (const { root } of draft.stories) {
    rewriteExpressions(root, (expression, _, holder) => {
      if (isUseAsList(expression, holder)) return expression;
      if (expression.type === "variable" && !listOfHolder.get(holder)?.has(expression.name)) used.add(expression.name);
      return undefined;
    });
  }
  return used;
}

function isUseAsList(expression: Expression, holder: XmlElement): boolean {
  if (isTag(holder) && holder.tag.name === "list" && holder.tag.expressions[0] === expression)
    return subjectOf(expression).type === "variable";
  const asksOfList =
    ["each", "exists", "index"].includes(expression.type) ||
    (expression.type === "builtin" && LIST_BUILTINS.has(expression.name));
  return asksOfList && "target" in expression && expression.target.type === "variable";
}

function hasExplicit({ node, lifted }: CandidateRow, list: string): boolean {
  const isItem = (expression: Expression): boolean =>
    expression.type === "each" && pathOf(expression.target)?.join(".") === list;
  return [node, ...lifted].some((holder) => someExpression(holder, isItem, outsideTables));
}

function isOverruled({ twoParts }: CandidateRow, settings: readonly FieldSettings[]): boolean {
  return twoParts.some(({ plain }) => settings.some(({ path }) => path === plain));
}

function markAsItems({ node, lifted }: CandidateRow, list: string): void {
  const item: Expression = { type: "each", target: { type: "variable", name: list } };
  const toItem = (expression: Expression): Expression | undefined => {
    if (expression.type === "member")
      return pathOf(expression.target)?.join(".") === list ? { ...expression, target: item } : undefined;
    const [prefix, name] = (expression.type === "variable" && splitName(expression.name)) || [];
    return prefix === list ? { type: "member", target: item, name: name! } : undefined;
  };
  for (const holder of [node, ...lifted]) rewriteExpressions(holder, toItem);
}

function warnOfGuess(list: string, { node, twoParts }: CandidateRow, draft: Draft): void {
  const { plain, dotted, marker } = twoParts.find((part) => part.list === list)!;
  const setting = dotted ? `{path: "${list}", kind: OBJECT}` : `{path: "${plain}", kind: TEXT}`;
  const certain = `\${${list}[].${plain.slice(list.length + 1)}}`;
  const message = `This row repeats for each item of "${list}". If it should not, add the field setting ${setting}. If it should, ${certain} says so.`;
  draft.warn("GUESSED_LIST", node.location ?? marker.place.location, message, list);
}
