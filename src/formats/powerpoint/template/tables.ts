import { DocgateError } from "../../../errors/docgate-error.js";
import { become, contains } from "../../../package/xml/editing.js";
import { serialize } from "../../../package/xml/serialize.js";
import { child, descendants, elementsOf, removeChildren, type XmlElement } from "../../../package/xml/tree.js";
import { propertiesOf, textWriter } from "../../drawingml/runs.js";
import type { TextModifier } from "../../drawingml/text-host.js";
import { printedRun } from "../../drawingml/text-writers.js";
import { isMergeMarker, isTag, markersIn, stateSlot, type MarkerNode, type StateWriter } from "../../program/nodes.js";
import type { RenderState } from "../../program/render-state.js";
import { chainOf, walkScopes, type Scope } from "../../program/scopes.js";
import { MERGES_ONLY_TEXT, ONLY_IN_TABLES, refuse } from "../../writers/node-writers.js";
import type { GrowingShape, RowRole } from "../output/growing-shape.js";
import { gridOf, tableXml, type CellPlan, type WrittenRow } from "../output/table-grid.js";
import { MOST_LINES, withFrameHeight } from "../output/table-pages.js";
import { writtenDeck } from "../output/written-deck.js";
import { COLUMNS } from "./arrange-blocks.js";
import type { Deck } from "./deck.js";
import { isOn, type SlideShape } from "./read-markers.js";

interface Recording {
  rows: WrittenRow[];
  /** What the `?merge` markers of the current cell have printed. */
  printed: string;
  /** Of each row of the current table. */
  roles: RowRole[];
  /** Of its rows so far, in EMU. */
  height: number;
}

interface Merging extends MarkerNode {
  isInTable?: boolean;
}

const recording = (): Recording => ({ rows: [], printed: "", roles: [], height: 0 });

/** Keeps each table a sound grid, whatever rows and columns a document gives it. */
export function fillTables({ root }: Deck): void {
  for (const frame of descendants(root, "p:graphicFrame") as SlideShape[]) {
    const table = child(frame, "a:graphic", "a:graphicData", "a:tbl");
    if (!table) continue;
    const changesRows = table.children.some(isTag);
    const hasSpans = contains(table, ({ name, attributes }) => name === "a:tc" && isOn(attributes.vMerge));
    const changesCells = contains(table, (node) => node.name === COLUMNS || isMergeMarker(node));
    if (!changesRows && !changesCells && !frame.paginates) continue;
    const { growing, location = "" } = frame;
    noteRows(table);
    // It holds the row's unique id.
    for (const row of elementsOf(table, "a:tr")) removeChildren(row, "a:extLst");
    if (changesCells || hasSpans) recordCells(table, location);
    become(frame, (former) => stateSlot("table", tableWriter(growing, location), [former]));
  }
}

/** The rows above the first loop are the heading. In a loop, a row leads to the next one of the same turn. */
function noteRows(table: XmlElement): void {
  const scopes = new Map<XmlElement, Scope | undefined>();
  walkScopes(table, (node, { parent, scope }) => {
    if (parent === table && node.name === "a:tr") scopes.set(node, scope);
  });
  const rows = [...scopes.keys()];
  const loops = rows.map((row) => chainOf(scopes.get(row)).findLast((scope) => scope.loops));
  const firstRepeated = loops.findIndex(Boolean);
  const headingRows = firstRepeated < 0 ? Number(isOn(child(table, "a:tblPr")?.attributes.firstRow)) : firstRepeated;
  for (const [index, row] of rows.entries()) {
    const loop = loops[index];
    const leads = loop !== undefined && chainOf(scopes.get(rows[index + 1]!)).includes(loop);
    const role = index < headingRows ? "heading" : leads ? "leading" : "plain";
    const height = Number(row.attributes.h) || 0;
    const note = stateSlot("row-note", (state) => {
      const written = state.recall(recording);
      written.roles.push(role);
      written.height += height;
      return "";
    });
    row.children.push(note);
  }
}

/** A table without rows is left out. One that may not fit is noted, to be measured once the deck is written. */
function tableWriter(shape: GrowingShape | undefined, location: string): StateWriter {
  return (state, render) => {
    const written = Object.assign(state.recall(recording), recording());
    const xml = render();
    const { roles, height } = written;
    if (!xml.includes("<a:tc")) return "";
    if (shape?.table?.paginates || roles.length > MOST_LINES) {
      if (!shape) throw tooLarge("rows", location);
      const slide = state.recall(writtenDeck).slides.at(-1)!;
      slide.longTables = (slide.longTables ?? new Map()).set(shape, roles);
    }
    return height > 0 ? withFrameHeight(xml, height) : xml;
  };
}

function tooLarge(lines: string, location: string): DocgateError {
  const message = `The data needs more than the ${MOST_LINES.toLocaleString("en")} ${lines} that a table can have in PowerPoint.`;
  return DocgateError.fromProblems("LIMIT_EXCEEDED", [{ code: "LIMIT_EXCEEDED", message, location }]);
}

/** The grid and the spans are known only once all rows are written. */
function recordCells(table: XmlElement, location: string): void {
  const widths = elementsOf(child(table, "a:tblGrid")).map(({ attributes }) => Number(attributes.w) || 0);
  let above: (CellPlan | undefined)[] = [];
  for (const row of elementsOf(table, "a:tr")) {
    above = planRow(row, above);
    const height = Number(row.attributes.h) || 0;
    become(row, ({ children }) => stateSlot("row", rowRecorder(height), children as XmlElement[]));
  }
  const content = elementsOf(table).filter(({ name }) => name !== "a:tblPr" && name !== "a:tblGrid");
  table.children = [...elementsOf(table, "a:tblPr"), stateSlot("grid", gridWriter(widths, location), content)];
}

function rowRecorder(height: number): StateWriter {
  return (state, render) => {
    state.recall(recording).rows.push({ height, cells: [] });
    return render();
  };
}

function gridWriter(widths: number[], location: string): StateWriter {
  return (state, render) => {
    render();
    const rows = state.recall(recording).rows.splice(0);
    const grid = gridOf(widths.length, rows);
    if (grid.length > MOST_LINES) throw tooLarge("columns", location);
    return tableXml(widths, grid, rows);
  };
}

/** Returns the row's plans by column. A cell that its left neighbour covers is left out. */
function planRow(row: XmlElement, above: readonly (CellPlan | undefined)[]): (CellPlan | undefined)[] {
  const plans: (CellPlan | undefined)[] = [];
  const holders = elementsOf(row).filter(({ name }) => name === "a:tc" || name === COLUMNS);
  for (const [column, holder] of holders.entries()) {
    const cell = child(holder, "a:tc") ?? holder;
    const left = plans.findLast(Boolean);
    if (isOn(cell.attributes.hMerge) && left) {
      left.span++;
      row.children = row.children.filter((node) => node !== holder);
      continue;
    }
    const markers: Merging[] = markersIn(cell).filter(isMergeMarker);
    const isCovered = isOn(cell.attributes.vMerge);
    const plan: CellPlan = {
      column,
      span: 1,
      isRepeated: holder.name === COLUMNS,
      isCovered,
      merge: isCovered ? above[column]?.merge : Number(cell.attributes.rowSpan) > 1 ? {} : undefined,
      mergesEqual: markers.some((marker) => marker.merge),
      mergesLeft: markers.some((marker) => marker.mergeLeft),
      properties: elementsOf(cell, "a:tcPr").map(serialize).join(""),
    };
    plans[column] = plan;
    for (const marker of markers) marker.isInTable = true;
    become(cell, ({ children }) => stateSlot("cell", cellRecorder(plan), children as XmlElement[]));
  }
  return plans;
}

function cellRecorder(plan: CellPlan): StateWriter {
  return (state, render) => {
    const table = state.recall(recording);
    table.printed = "";
    const xml = render();
    table.rows.at(-1)!.cells.push({ plan, xml, value: plan.mergesEqual ? table.printed : xml });
    return "";
  };
}

/** `?merge` and `?merge("left")`: a run that tells its cell what it has printed. */
export const merge: TextModifier = (marker: Merging, host) => {
  if (!marker.isInTable) return refuse(marker, host, ONLY_IN_TABLES);
  if (marker.kind !== "text") return refuse(marker, host, MERGES_ONLY_TEXT);
  const write = textWriter(propertiesOf(marker));
  const record = (text: string, state: RenderState): string => {
    state.recall(recording).printed += `${text}\0`;
    return write(text);
  };
  return [printedRun(marker, record)];
};
