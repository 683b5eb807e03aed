import { areaText, holds, isOneCell, oneLine, overlaps, type Lines } from "../../../package/spreadsheet/area.js";
import type { Reference } from "../sheetml/formula.js";
import { findName, listOf, loopAt, plainReference, sheetsOf, type AxisPlan, type Workbook } from "./model.js";
import { followsOwnRow } from "./side-formulas.js";
import { cellsOf, type Cells, type FormulaCell } from "./template-cells.js";

const TOTALS = /^(SUM|SUBTOTAL|AGGREGATE|AVERAGE|MIN|MAX|MEDIAN|COUNT)/;

/** The message for one repeated cell in a function that may be meant for all of its copies. */
export function firstCopyOnly(reference: Reference, site: FormulaCell, workbook: Workbook): string | undefined {
  const { doubtedIn, takes, text } = reference;
  if (!doubtedIn || takes !== "value" || reference.type === "table") return undefined;
  const [cells] = cellsOf(reference, site.sheet, workbook);
  if (!cells || !isOneCell(cells) || (reference.type === "range" && !reference.isCell)) return undefined;
  const isSeenFromOutside = (plan: AxisPlan, lines: Lines, own: number): boolean => {
    const loop = loopAt(plan, lines);
    if (!loop) return false;
    return cells.sheet === site.sheet ? !holds(loop, own) : !isInLoop(site);
  };
  const { rowPlan, columnPlan } = cells.sheet;
  if (
    !isSeenFromOutside(rowPlan, cells.rows, site.row) &&
    !isSeenFromOutside(columnPlan, cells.columns, site.cell.column)
  )
    return undefined;
  const range = `${areaText(cells)}:${areaText(cells)}`;
  const advice = reference.call?.name === doubtedIn ? range : `${range} in SUMPRODUCT or an array formula`;
  return `Inside ${doubtedIn}, ${text} means only the first copy of a repeated cell. Write ${advice} for all of them, or INDEX(${range},1) for the first.`;
}

function isInLoop({ sheet, row, cell }: FormulaCell): boolean {
  return Boolean(loopAt(sheet.rowPlan, oneLine(row)) ?? loopAt(sheet.columnPlan, oneLine(cell.column)));
}

/** The message for a reference that means one copy of a repeated sheet, where nothing says which. */
export function firstSheetOnly(reference: Reference, site: FormulaCell, workbook: Workbook): string | undefined {
  const [target] = reference.sheets.length === 1 ? sheetsOf(reference, undefined, workbook) : [];
  const list = listOf(target?.tag);
  if (!list || reference.takes === "list" || listOf(site.sheet.tag) === list) return undefined;
  const { rowPlan, columnPlan } = site.sheet;
  const around = [
    ...rowPlan.loops.filter((loop) => holds(loop, site.row)),
    ...columnPlan.loops.filter((loop) => holds(loop, site.cell.column)),
  ];
  if (around.some((loop) => loop.list === list)) return undefined;
  if (around.length === 0 && reference.takes === "value" && !reference.doubtedIn) return undefined;
  return `${reference.text} means only the first copy of its sheet. Use SUM for all of them, or write the formula in a row that repeats over the same list as ${target!.tag!.place.source}.`;
}

/** The message for a name whose formula reads the repeated row that uses it. A name has one formula for all rows. */
export function firstCopyInName(
  reference: Reference,
  { sheet, row }: FormulaCell,
  workbook: Workbook,
): string | undefined {
  const loop = loopAt(sheet.rowPlan, oneLine(row));
  const name = loop && reference.type === "name" ? findName(workbook, reference.name, sheet) : undefined;
  if (!name?.evaluate || plainReference(name)) return undefined;
  const read = name.formula.references
    .filter(({ takes, call }) => takes === "value" && call?.name !== "OFFSET")
    .flatMap((inner) => cellsOf(inner, sheet, workbook));
  if (!read.some((cells) => cells.sheet === sheet && isOneCell(cells) && overlaps(cells.rows, loop!))) return undefined;
  return `The name ${name.name} calculates with the first copy of this row, in every copy. Type its formula in the cell.`;
}

/** Whether a formula in a repeated row does nothing with that row but total its columns. */
export function isTotalBesideList(site: FormulaCell, workbook: Workbook): boolean {
  const { sheet, row, formula } = site;
  const loop = loopAt(sheet.rowPlan, oneLine(row));
  if (!loop || loop.hasInner) return false;
  const read = formula.references.flatMap((reference) =>
    cellsOf(reference, sheet, workbook)
      .filter((cells) => cells.sheet === sheet && overlaps(cells.rows, loop))
      .map((cells) => ({ reference, cells })),
  );
  return read.length > 0 && read.every(({ reference, cells }) => isTotalled(reference, cells, site));
}

function isTotalled(reference: Reference, cells: Cells, { sheet, formula }: FormulaCell): boolean {
  const { takes, call } = reference;
  if (takes === "value" || !call || !TOTALS.test(call.name)) return false;
  if (!followsOwnRow(reference)) return true;
  if (!isOneCell(cells) || loopAt(sheet.columnPlan, cells.columns)) return false;
  if (reference.type === "range" && (reference.rows.firstFixed || reference.rows.lastFixed)) return false;
  // `IF(COUNTIF(B4,"*x*"),…)` and `MAX(B4,0)` are meant for their own row.
  if (call.name.startsWith("COUNT") && !formula.between[0]!.toUpperCase().startsWith("COUNT")) return false;
  return takes === "range" || call.argumentCount === (call.name === "SUBTOTAL" ? 2 : 1);
}
