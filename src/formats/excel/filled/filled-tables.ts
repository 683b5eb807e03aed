import type { Area, Lines } from "../../../package/spreadsheet/area.js";
import { hullOf } from "../../../package/spreadsheet/area.js";
import { cut, UniqueNames } from "../sheetml/names.js";
import type { Turn } from "../template/axis.js";
import type { Table } from "../template/model.js";
import { plainValue, type FilledSheet } from "./filled-sheet.js";

const LONGEST_COLUMN_NAME = 250;

/** One copy of a table in one document. */
export interface FilledTable extends Area {
  template: Table;
  sheet: FilledSheet;
  turn: Turn;
  id: number;
  name: string;
  hasHeading: boolean;
  hasTotals: boolean;
  data: Lines;
  columnNames: string[];
}

/** The tables of all sheets. The first copy of each keeps its name and id. */
export function placeTables(
  sheets: readonly FilledSheet[],
  templates: readonly Table[],
  definedNames: readonly string[],
): FilledTable[] {
  const names = new UniqueNames(
    (name, number) => `${name}_${number}`,
    [...definedNames, ...templates.map(({ name }) => name)],
  );
  let lastId = Math.max(0, ...templates.map(({ root }) => Number(root.attributes.id) || 0));
  const placed = new Set<Table>();
  const tables: FilledTable[] = [];
  for (const sheet of sheets) {
    for (const template of sheet.template.tables) {
      // Without a heading, a table over repeated rows grows with them.
      for (const turn of template.hasHeading ? sheet.rows.turnsAround(template.rows) : [sheet.rows.root]) {
        const table = placeTable(template, sheet, turn);
        if (!table) continue;
        if (placed.has(template)) Object.assign(table, { id: ++lastId, name: names.take(template.name) });
        placed.add(template);
        tables.push(table);
      }
    }
  }
  return tables;
}

function placeTable(template: Table, sheet: FilledSheet, turn: Turn): FilledTable | undefined {
  const area = sheet.hullOf(template, turn);
  if (!area || !hullOf(sheet.rows.runs(template.data, turn))) return undefined;
  const { rows, columns } = area;
  const hasHeading = template.hasHeading && sheet.rows.sourceOf(rows.first) === template.rows.first;
  const hasTotals = template.hasTotals && sheet.rows.sourceOf(rows.last) === template.rows.last;
  const data = { first: rows.first + Number(hasHeading), last: rows.last - Number(hasTotals) };
  const names = new UniqueNames((name, number) => `${name}${number}`);
  const columnNames: string[] = [];
  for (let column = columns.first; column <= columns.last; column++) {
    const cell = hasHeading ? sheet.cellAt(rows.first, column) : undefined;
    const own = template.columnNames[sheet.columns.sourceOf(column) - template.columns.first] ?? "";
    const isChanged = hasHeading && sheet.template.isDynamic && cell?.value !== own;
    const shown =
      cell?.slot === undefined
        ? (cell?.value ?? (cell?.formula && own))
        : plainValue(sheet.recorded(rows.first, column, cell.slot));
    const wanted = isChanged ? cut(String(shown ?? ""), LONGEST_COLUMN_NAME) : own;
    const name = names.take(wanted || `Column${column - columns.first + 1}`);
    // A column's name must be the very text of its heading.
    if (hasHeading && sheet.template.isDynamic && name !== shown) sheet.replace(rows.first, column, name);
    columnNames.push(name);
  }
  return {
    ...area,
    template,
    sheet,
    turn,
    id: Number(template.root.attributes.id),
    name: template.name,
    hasHeading,
    hasTotals,
    data,
    columnNames,
  };
}
