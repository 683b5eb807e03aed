import type { Tag } from "../../../language/syntax.js";
import { oneLine, type Lines } from "../../../package/spreadsheet/area.js";
import type { RepeatedList } from "../../program/repeat-each.js";
import type { SheetDraft, Tokens, Unit } from "./draft.js";
import { bindToken, listsIn, mentionsItem } from "./each.js";
import type { RowBlocks, RowTags } from "./row-blocks.js";
import { lastRowOf } from "./tall-items.js";

/** A sheet from top to bottom, with the blocks that cover whole rows. */
export type RowNode = Lines &
  (
    | { type: "fixed" }
    | { type: "row"; units: Unit[] }
    /** Tags that write no row. */
    | { type: "tags"; tags: Tag[] }
    | { type: "block"; branches: { tag: Tag; nodes: RowNode[] }[]; close: Tag }
    /** The rows that hold `[]`. Several lists fill them side by side. */
    | { type: "repeat"; lists: RepeatedList[]; nodes: RowNode[] }
  );

export type NodeOf<Type extends RowNode["type"]> = Extract<RowNode, { type: Type }>;

export function buildRowTree(
  units: ReadonlyMap<number, Unit[]>,
  { tags, blocks }: RowBlocks,
  { tagRows }: SheetDraft,
  hasTallItems: boolean,
): RowNode[] {
  const top: RowNode[] = [];
  const open: NodeOf<"block">[] = [];
  const current = (): RowNode[] => open.at(-1)?.branches.at(-1)!.nodes ?? top;
  const addTag = (tag: Tag, row: number, side: keyof RowTags): void => {
    // A block that opens after the row, or closes before it, does not cover it.
    const skipped = Number(!tagRows.has(row));
    const block = blocks.get(tag);
    const last = current().at(-1);
    if (block?.open === tag) {
      const node: NodeOf<"block"> = {
        type: "block",
        ...oneLine(side === "after" ? row + skipped : row),
        branches: [{ tag, nodes: [] }],
        close: block.close,
      };
      current().push(node);
      open.push(node);
    } else if (block?.close === tag) open.pop()!.last = side === "before" ? row - skipped : row;
    else if (block && tag.name !== "sep") open.at(-1)!.branches.push({ tag, nodes: [] });
    else if (last?.type === "tags" && last.last === row) last.tags.push(tag);
    else current().push({ type: "tags", ...oneLine(row), tags: [tag] });
  };
  let done = 0;
  for (const row of [...new Set([...units.keys(), ...tags.keys()])].sort((upper, lower) => upper - lower)) {
    if (row > done + 1) current().push({ type: "fixed", first: done + 1, last: row - 1 });
    for (const tag of tags.get(row)?.before ?? []) addTag(tag, row, "before");
    if (!tagRows.has(row)) current().push({ type: "row", ...oneLine(row), units: units.get(row) ?? [] });
    for (const tag of tags.get(row)?.after ?? []) addTag(tag, row, "after");
    done = row;
  }
  return repeatRows(top, hasTallItems);
}

/** Puts a loop around the rows that hold a `list[]`. Each round binds one level of `orders[].lines[]`. */
function repeatRows(nodes: RowNode[], hasTallItems: boolean): RowNode[] {
  const grouped: RowNode[] = [];
  for (const node of nodes) {
    const lists = listsOf(node);
    const last = grouped.at(-1);
    if (
      last?.type === "repeat" &&
      (goesOn(node, lists, last.lists) || (hasTallItems && isCovered(node, lists, last)))
    ) {
      last.nodes.push(node);
      last.last = node.last;
    } else
      grouped.push(
        lists.length > 0 ? { type: "repeat", first: node.first, last: node.last, lists, nodes: [node] } : node,
      );
  }
  for (const node of grouped) {
    if (node.type === "block")
      for (const branch of node.branches) branch.nodes = repeatRows(branch.nodes, hasTallItems);
    if (node.type === "repeat" && node.lists.length === 1)
      node.nodes = repeatRows(
        node.nodes.map((inner) => bindNode(inner, node.lists[0]!)),
        hasTallItems,
      );
  }
  return grouped;
}

function goesOn(node: RowNode, lists: RepeatedList[], before: RepeatedList[]): boolean {
  const keysOf = (some: RepeatedList[]): string =>
    some
      .map(({ key }) => key)
      .sort()
      .join();
  return node.type !== "fixed" && keysOf(lists) === keysOf(before);
}

/** Whether a cell of the item is merged down into the node's rows. */
function isCovered(node: RowNode, lists: RepeatedList[], repeat: NodeOf<"repeat">): boolean {
  const fits = repeat.lists.length === 1 || node.type === "row";
  if (!fits || !lists.every(({ key }) => repeat.lists.some((list) => list.key === key))) return false;
  const isItems = ({ tokens }: Unit): boolean => repeat.lists.some((list) => mentionsItem(tokens, list));
  return node.first <= lastRowOf(repeat.nodes.flatMap(unitsOf), isItems);
}

function unitsOf(node: RowNode): Unit[] {
  if (node.type === "row") return node.units;
  return node.type === "block" ? node.branches.flatMap(({ nodes }) => nodes.flatMap(unitsOf)) : [];
}

/** A condition on the item belongs inside the loop, and one on the list outside. */
function listsOf(node: RowNode): RepeatedList[] {
  const lists = listsIn(tokensOf(node));
  if (node.type !== "block") return lists;
  const tags = node.branches.map(({ tag }) => tag);
  return lists.some((list) => mentionsItem(tags, list)) ? lists.filter((list) => mentionsItem(tags, list)) : [];
}

function tokensOf(node: RowNode): Tokens {
  if (node.type === "row") return node.units.flatMap(({ tokens }) => tokens);
  if (node.type === "tags") return node.tags;
  return node.type === "block" ? node.branches.flatMap(({ tag, nodes }) => [tag, ...nodes.flatMap(tokensOf)]) : [];
}

export function bindUnit(unit: Unit, list: RepeatedList): Unit {
  return { ...unit, tokens: unit.tokens.map((token) => bindToken(token, list)) };
}

function bindNode(node: RowNode, list: RepeatedList): RowNode {
  if (node.type === "row") return { ...node, units: node.units.map((unit) => bindUnit(unit, list)) };
  if (node.type === "tags") return { ...node, tags: node.tags.map((tag) => bindToken(tag, list)) };
  if (node.type !== "block") return node;
  const branches = node.branches.map(({ tag, nodes }) => ({
    tag: bindToken(tag, list),
    nodes: nodes.map((inner) => bindNode(inner, list)),
  }));
  return { ...node, branches };
}
