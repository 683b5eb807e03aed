import { stringifyStructRef } from "@borgar/fx/xlsx";
import {
  areasOf,
  holds,
  holdsCell,
  hullOf,
  oneLine,
  type Area,
  type Lines,
} from "../../../package/spreadsheet/area.js";
import { encodeString } from "../../../package/spreadsheet/string-escapes.js";
import { Range } from "../calc/operands.js";
import type { RangeReference, Reference, TableReference } from "../sheetml/formula.js";
import { turnAround, type Turn } from "../template/axis.js";
import { listOf, sheetsOf, type Sheet, type Table, type Workbook } from "../template/model.js";
import type { FilledSheet } from "./filled-sheet.js";
import type { FilledTable } from "./filled-tables.js";
import { moveSpan } from "./move-span.js";

/** The copies of a template's sheets and tables in one document. */
export interface PlacedSheets {
  template: Workbook;
  sheets: readonly FilledSheet[];
  copiesOf(sheet: Sheet): readonly FilledSheet[];
  copiesOfTable(table: Table): readonly FilledTable[];
}

/** Where a formula stands in a document. One outside the cells has the row and column 0. */
export interface Origin {
  workbook: PlacedSheets;
  sheet: FilledSheet | undefined;
  row: number;
  column: number;
  /** Of a link or a drawing: the turn that has copied it. */
  rowTurn?: Turn;
}

/** Cells of a document. */
export type Target = Range & { grid: FilledSheet };

export function targetOf(sheet: FilledSheet, area: Area): Target {
  return new Range(sheet, area) as Target;
}

/** The copies of a sheet that a reference means: the formula's own, else all in a sum, else the first. */
function meantCopies(sheet: Sheet, { takes }: Reference, origin: Origin): readonly FilledSheet[] {
  if (origin.sheet?.template === sheet) return [origin.sheet];
  const copies = origin.workbook.copiesOf(sheet);
  if (copies.length < 2) return copies;
  const item = itemOf(sheet, origin);
  if (item !== undefined) return copies.slice(item, item + 1);
  return takes === "list" ? copies : copies.slice(0, 1);
}

/** A sheet, row or column that repeats over the same list as another sheet belongs to that sheet's copy for its item. */
function itemOf(sheet: Sheet, origin: Origin): number | undefined {
  const { sheet: own, row, column, rowTurn } = origin;
  if (listOf(own?.template.tag) === listOf(sheet.tag)) return own?.copy;
  return (turnOver(sheet, rowTurn ?? own?.rows.turnAt(row)) ?? turnOver(sheet, own?.columns.turnAt(column)))?.index;
}

/** The turn, or the nearest around it, that runs over the list that repeats the sheet. */
function turnOver({ tag }: Sheet, inner: Turn | undefined): Turn | undefined {
  const list = listOf(tag);
  let turn = list ? inner : undefined;
  while (turn && turn.loop?.list !== list) turn = turn.parent;
  return turn;
}

export function meantSheets(reference: Reference, origin: Origin): readonly FilledSheet[] {
  if (reference.sheets.length === 0) return origin.sheet ? [origin.sheet] : [];
  const sheets = sheetsOf(reference, undefined, origin.workbook.template);
  if (reference.sheets.length > 1) return sheets.flatMap((sheet) => origin.workbook.copiesOf(sheet));
  return sheets[0] ? meantCopies(sheets[0], reference, origin) : [];
}

/** The cells that a reference means. None when they are all gone. */
export function resolveRange(reference: RangeReference, origin: Origin): Target[] {
  const { sheet: own, row, column } = origin;
  const coversCopies = !reference.isCell || reference.takes !== "value";
  const targets: Target[] = [];
  for (const sheet of meantSheets(reference, origin)) {
    const list = sheet !== own && sheet.template.tag ? listOf(sheet.template.tag) : undefined;
    const rows = moveSpan(reference.rows, sheet.rows, own?.rows, row, coversCopies, list);
    const columns = moveSpan(reference.columns, sheet.columns, own?.columns, column, coversCopies, list);
    if (rows.length === 0 || columns.length === 0) continue;
    if (reference.takes !== "list") targets.push(targetOf(sheet, { rows: hullOf(rows)!, columns: hullOf(columns)! }));
    else for (const area of areasOf(rows, columns)) targets.push(targetOf(sheet, area));
  }
  return targets;
}

/** A table's bare name is a reference to its data. */
export function asTableReference(reference: Reference, { workbook }: Origin): TableReference | undefined {
  if (reference.type !== "name") return reference.type === "table" ? reference : undefined;
  if (!workbook.template.tables.has(reference.name.toLowerCase())) return undefined;
  return { ...reference, type: "table", table: reference.name, columns: [], sections: [] };
}

/** What a structured reference means in one copy of its table. */
export interface TablePart {
  text: string;
  /** Undefined when the table has no such rows. */
  target: Target | undefined;
}

/** Undefined when the template has no such table or column. */
export function resolveTable(reference: TableReference, origin: Origin): TablePart[] | undefined {
  const { workbook, sheet, row, column } = origin;
  const isAround = (table: Area): boolean =>
    holdsCell(table, sheet!.rows.sourceOf(row), sheet!.columns.sourceOf(column));
  const template = reference.table
    ? workbook.template.tables.get(reference.table.toLowerCase())
    : sheet?.template.tables.find(isAround);
  const offsets = reference.columns.map(
    (wanted) => template?.columnNames.findIndex((name) => name.toLowerCase() === wanted.toLowerCase()) ?? -1,
  );
  if (!template || offsets.includes(-1)) return undefined;
  const named = offsets.length > 0 && {
    first: template.columns.first + Math.min(...offsets),
    last: template.columns.first + Math.max(...offsets),
  };
  const sheets = meantCopies(template.sheet, reference, origin);
  const all = workbook.copiesOfTable(template).filter((table) => sheets.includes(table.sheet));
  const own = all.filter((table) => table.sheet === sheet && table.turn.loop && holds(table.turn, row));
  const tables = own.length > 0 || reference.takes === "list" ? (own[0] ? own : all) : all.slice(0, 1);
  return tables.flatMap((table) => {
    const turn =
      named && table.sheet === sheet && named.first === named.last
        ? turnAround(sheet.columns.turnAt(column), named.first)
        : undefined;
    const columns = named ? hullOf(table.sheet.columns.runs(named, turn)) : table.columns;
    if (!columns) return [];
    const rows = rowsOf(reference.sections, table, row);
    return [{ text: tableText(reference, table, columns), target: rows && targetOf(table.sheet, { rows, columns }) }];
  });
}

function rowsOf(
  sections: readonly string[],
  { rows, data, hasHeading, hasTotals }: FilledTable,
  row: number,
): Lines | undefined {
  if (sections.includes("this row")) return holds(data, row) ? oneLine(row) : undefined;
  if (sections.includes("all")) return rows;
  const parts = [
    sections.includes("headers") && hasHeading && oneLine(rows.first),
    (sections.includes("data") || sections.length === 0) && data,
    sections.includes("totals") && hasTotals && oneLine(rows.last),
  ];
  return hullOf(parts.filter((part) => part !== false));
}

function tableText(reference: TableReference, table: FilledTable, { first, last }: Lines): string {
  const ends = reference.columns.length > 0 ? [...new Set([first, last])] : [];
  const columns = ends.map((column) => table.columnNames[column - table.columns.first]!);
  if (
    table.name === table.template.name &&
    columns.join("\0").toLowerCase() === reference.columns.join("\0").toLowerCase()
  )
    return reference.text;
  if (columns.length + reference.sections.length === 0) return `${table.name}[]`;
  const written = { table: table.name, columns: columns.map(encodeString), sections: reference.sections };
  return stringifyStructRef(written, { thisRow: true });
}
