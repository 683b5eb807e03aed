import { become, contains } from "../../../../package/xml/editing.js";
import { element, type XmlElement } from "../../../../package/xml/tree.js";
import { WORD_TABLE_MARKS } from "../../../program/marks.js";
import {
  isMarker,
  isPictureMarker,
  isRichMarker,
  markersIn,
  rawSlot,
  stateSlot,
  type MarkerNode,
} from "../../../program/nodes.js";
import { chainOf, walkScopes, type Scope } from "../../../program/scopes.js";
import { MERGES_ONLY_TEXT, ONLY_IN_TABLES, refuse } from "../../../writers/node-writers.js";
import { printSlot } from "../../../writers/text-slots.js";
import { ensureChild, setChild } from "../../wordml/child-order.js";
import type { Dialect } from "../../wordml/dialect.js";
import { gridCellsOf, rowsOf, runOf, textElement, verticalMergeOf } from "../../wordml/structure.js";
import { textWriter } from "../../wordml/text-runs.js";
import { emptyParagraphLike } from "../draft/content.js";
import type { Draft } from "../draft/draft.js";
import { propertiesOf } from "../draft/marker.js";
import type { WordModifier } from "./word-host.js";

/** What a cell shows, and which merge it may belong to. */
interface Shown {
  group: object | undefined;
  value: string | undefined;
}

interface TableMemory {
  /** By the template's grid column, and then by the copy that `<#columns>` has made of it. */
  above: Shown[][];
  current: Shown[][];
  /** True once a `?merge` cell of this row has differed from the one above. */
  changed: boolean;
  /** What the `?merge` markers of the current cell have printed. */
  printed: string;
}

interface Merging extends MarkerNode {
  /** Of the table that it stands in. */
  memory?: () => TableMemory;
}

/** How a cell decides whether it continues the one above. */
type Rule = { by: "marker"; markers: Merging[] } | { by: "content" | "position"; group: object };

const WRITTEN_ONCE = /^w:((foot|end)note(Ref|Reference)?|pict)$/;
const PROPERTIES_END = "</w:tcPr>";

/** Decides vertical merges per document: for `?merge`, and for a side heading that starts in a repeated row. */
export function mergeCells(draft: Draft): void {
  const scopes = new Map<XmlElement, Scope | undefined>();
  for (const { root } of draft.stories) {
    walkScopes(root, (node, { scope }) => {
      if (node.name === "w:tbl" || node.name === "w:tr") scopes.set(node, scope);
    });
  }
  for (const table of [...scopes.keys()].filter(({ name }) => name === "w:tbl").reverse()) {
    const rules = new Map([...sideHeadings(table, scopes), ...markedCells(table)]);
    if (rules.size > 0) applyRules(table, rules, draft.dialect);
  }
}

function markedCells(table: XmlElement): [XmlElement, Rule][] {
  return rowsOf(table)
    .flatMap(gridCellsOf)
    .flatMap(({ cell }): [XmlElement, Rule][] => {
      // Inner tables have taken their markers already.
      const markers = markersIn(cell).filter((marker: Merging) => marker.merge && !marker.memory);
      return markers.length > 0 ? [[cell, { by: "marker", markers }]] : [];
    });
}

function sideHeadings(table: XmlElement, scopes: ReadonlyMap<XmlElement, Scope | undefined>): [XmlElement, Rule][] {
  const merges: { cell: XmlElement; row: XmlElement }[][] = [];
  let above = new Map<number, (typeof merges)[number]>();
  for (const row of rowsOf(table)) {
    const current: typeof above = new Map();
    for (const { cell, column } of gridCellsOf(row)) {
      const state = verticalMergeOf(cell);
      if (state === "restart") merges.push([]);
      const merge = state === "restart" ? merges.at(-1) : state && above.get(column);
      if (merge) {
        merge.push({ cell, row });
        current.set(column, merge);
      }
    }
    above = current;
  }
  return merges.flatMap((merge) => {
    const { cell: first, row } = merge[0]!;
    const scope = scopes.get(row);
    const leavesScope = merge.some((member) => !chainOf(scopes.get(member.row)).includes(scope!));
    const isLoneHeading = merge.length === 1 && !contains(first, isMarker);
    if (scope === scopes.get(table) || !(leavesScope || isLoneHeading)) return [];
    return merge.map(({ cell }): [XmlElement, Rule] => [
      cell,
      { by: cell === first ? "content" : "position", group: merge },
    ]);
  });
}

function applyRules(table: XmlElement, rules: ReadonlyMap<XmlElement, Rule>, dialect: Dialect): void {
  const memory = (): TableMemory => ({ above: [], current: [], changed: false, printed: "" });
  const startRow = (): XmlElement =>
    stateSlot("row", (state) => {
      const table = state.recall(memory);
      table.above = table.current;
      table.current = [];
      table.changed = false;
      return "";
    });
  for (const row of rowsOf(table)) {
    for (const { cell, column } of gridCellsOf(row)) {
      const rule = rules.get(cell);
      if (rule) mergeCell(cell, column, rule, memory, dialect);
    }
    row.children.unshift(startRow());
  }
  // A table that is itself repeated starts afresh.
  table.children.unshift(startRow());
}

function mergeCell(cell: XmlElement, column: number, rule: Rule, memory: () => TableMemory, dialect: Dialect): void {
  if (rule.by === "marker") for (const marker of rule.markers) marker.memory = memory;
  const emptied = `${PROPERTIES_END}${emptyParagraphLike(cell)}</w:tc>`;
  // What a continued cell holds is hidden. It is left in place where it may bring a note or a picture's data along.
  const mayEmpty = !contains(
    cell,
    (node) => isPictureMarker(node) || isRichMarker(node) || WRITTEN_ONCE.test(node.name),
  );
  become(setChild(ensureChild(cell, "w:tcPr"), element(dialect.verticalMerge)), () => rawSlot(WORD_TABLE_MARKS.merge));
  const group = rule.by === "marker" ? undefined : rule.group;
  const marks = { restart: `<${dialect.verticalMerge} w:val="restart"/>`, continue: `<${dialect.verticalMerge}/>` };

  become(cell, (former) => ({
    conditional: true,
    ...stateSlot(
      "merge",
      (state, body) => {
        const table = state.recall(memory);
        table.printed = "";
        const xml = body();
        table.current[column] ??= [];
        const copies = table.current[column];
        const above = table.above[column]?.[copies.length];
        const value =
          rule.by === "marker" ? table.printed : rule.by === "content" ? xml.replace(/<[^>]*>/g, "") : above?.value;
        const continues =
          above !== undefined &&
          above.group === group &&
          above.value === value &&
          !(rule.by === "marker" && table.changed);
        copies.push({ group, value });
        table.changed ||= rule.by === "marker" && !continues;
        const shown = continues && mayEmpty ? xml.slice(0, xml.indexOf(PROPERTIES_END)) + emptied : xml;
        return shown.replace(WORD_TABLE_MARKS.merge, continues ? marks.continue : marks.restart);
      },
      [former],
    ),
  }));
}

/** `?merge`: a run that tells its cell what it has printed. */
export const merge: WordModifier = (marker: Merging, host) => {
  const { memory } = marker;
  if (!memory) return refuse(marker, host, ONLY_IN_TABLES);
  if (marker.kind !== "text") return refuse(marker, host, MERGES_ONLY_TEXT);
  const properties = propertiesOf(marker);
  const write = textWriter(properties, host.draft.dialect);
  const print = printSlot(marker, (text, state) => {
    state.recall(memory).printed += `${text}\0`;
    return write(text);
  });
  return [runOf(properties, textElement(print))];
};
