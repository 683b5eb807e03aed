import type { Tag } from "../../../language/syntax.js";
import { cellArea, holdsCell, oneLine, overlaps, type Area } from "../../../package/spreadsheet/area.js";
import { closingTag, step } from "./actions.js";
import { cellTokens } from "./cell-tokens.js";
import type { Draft, Item, MarkedCell, SheetDraft, Tokens, Unit } from "./draft.js";
import { listOf, loopAt, type Loop, type Sheet } from "./model.js";
import { isContent, misplaced, tagsOf } from "./row-blocks.js";

const isColumnsTag = (role: Tag["role"]) => (item: Item) =>
  item.type === "tag" && item.tag.name === "columns" && item.tag.role === role;
const opensColumns = ({ items }: MarkedCell): boolean => items.some(isColumnsTag("open"));
const closesColumns = ({ items }: MarkedCell): boolean => items.some(isColumnsTag("close"));

/** The marked cells of a sheet, one by one, except that those within one `<#columns>` stay together. */
function groupsOf(marked: readonly MarkedCell[]): MarkedCell[][] {
  const groups: MarkedCell[][] = [];
  let isOpen = false;
  for (const cell of marked) {
    if (isOpen) groups.at(-1)!.push(cell);
    else groups.push([cell]);
    isOpen = (isOpen || opensColumns(cell)) && !closesColumns(cell);
  }
  return groups;
}

/** Settles which columns repeat, and returns the tokens of each cell or group of cells, with its row. */
export function cellUnits(sheet: SheetDraft, draft: Draft): [row: number, unit: Unit][] {
  const groups = groupsOf(sheet.marked);
  planColumns(
    groups.filter(([first]) => opensColumns(first!)),
    sheet,
  );
  return groups.map((cells) => {
    const first = cells[0]!;
    const tokens = opensColumns(first) ? columnTokens(cells, sheet, draft) : cellTokens(first, false, sheet, draft);
    return [first.row.number, { tokens, area: areaOf(cells, sheet.sheet) }];
  });
}

function areaOf(cells: MarkedCell[], { merges }: Sheet): Area {
  const areas = cells.map(
    ({ row, cell }) =>
      merges.find((area) => holdsCell(area, row.number, cell.column)) ?? cellArea(row.number, cell.column),
  );
  const { row, cell } = cells[0]!;
  return {
    rows: { first: row.number, last: Math.max(...areas.map(({ rows }) => rows.last)) },
    columns: { first: cell.column, last: areas.at(-1)!.columns.last },
  };
}

/** A merged cell repeats with all its columns. Tags whose columns overlap repeat them together. */
function planColumns(groups: MarkedCell[][], { sheet }: SheetDraft): void {
  const spans = groups.map((cells) => {
    const [open] = tagsOf(cells[0]!.items.filter(isColumnsTag("open")));
    return { ...areaOf(cells, sheet).columns, list: listOf(open) };
  });
  const loops: Loop[] = [];
  for (const span of spans.sort((left, right) => left.first - right.first)) {
    const last = loops.at(-1);
    if (last && overlaps(last, span)) last.last = Math.max(last.last, span.last);
    else loops.push({ ...span, parent: undefined, above: oneLine(span.first - 1) });
  }
  sheet.columnPlan = { loops, end: loops.at(-1)?.last ?? 0 };
}

/** The loop goes around whole cells, so text beside its tags is repeated too. Tags around it stay around it. */
function columnTokens(cells: MarkedCell[], sheet: SheetDraft, draft: Draft): Tokens {
  const { faults } = draft.context;
  const [first, last] = [cells[0]!, cells.at(-1)!];
  const [open, second] = cells.flatMap(({ items }) => tagsOf(items.filter(isColumnsTag("open"))));
  if (second) faults.push(misplaced(second, `cannot share a cell with ${open!.place.source}, or stand inside it.`));
  const leading = first.items.slice(0, first.items.findIndex(isColumnsTag("open")));
  const trailing = last.items.slice(last.items.findLastIndex(isColumnsTag("close")) + 1);
  const outside = [...leading, ...trailing];
  const staysOutside = tagsOf(outside).length > 0;
  if (staysOutside && outside.some(isContent))
    faults.push(misplaced(open!, "repeats whole cells. Move the text and the markers beside it inside it."));
  for (const cell of cells) {
    const isInside = (item: Item): boolean =>
      !(item.type === "tag" && item.tag.name === "columns") &&
      !(outside.includes(item) && (staysOutside || !outside.some(isContent)));
    cell.items = cell.items.filter(isInside);
  }
  const loop = loopAt(sheet.sheet.columnPlan, oneLine(first.cell.column))!;
  const list: Tag = { ...open!, name: "list" };
  return [
    step(draft, "columns", (recording) => {
      const { columnCounts } = recording.sheet;
      recording.column = -1;
      columnCounts.set(loop, columnCounts.get(loop) ?? 0);
    }),
    ...tagsOf(leading),
    list,
    step(draft, "column", (recording) => {
      const { columnCounts } = recording.sheet;
      if (++recording.column >= columnCounts.get(loop)!) columnCounts.set(loop, recording.column + 1);
    }),
    ...cells.flatMap((cell) => cellTokens(cell, true, sheet, draft)),
    closingTag(list),
    ...tagsOf(trailing),
  ];
}
