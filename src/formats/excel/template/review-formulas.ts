import {
  areaText,
  covers,
  holds,
  isOneCell,
  oneLine,
  overlaps,
  type Lines,
} from "../../../package/spreadsheet/area.js";
import { isListed } from "../sheetml/arguments.js";
import type { RangeReference, Reference, Span } from "../sheetml/formula.js";
import { cellLocation, type Draft } from "./draft.js";
import { loopAt, sheetsOf, type AxisPlan, type Loop, type Workbook } from "./model.js";
import { cellsOf, formulasOf, type FormulaCell } from "./template-cells.js";

/** Warns of the formulas that will hardly do what their author means. Needs the sheets' plans. */
export function reviewFormulas(draft: Draft): void {
  const { workbook, context } = draft;
  for (const site of formulasOf(workbook)) {
    const { sheet, row, formula } = site;
    const { column } = site.cell;
    const warn = (code: string, message: string): void =>
      void context.warnings.push({ code, message, location: cellLocation(sheet, row, column) });
    if (formula.tokens.some(({ type, value }) => type === "string" && /\$\{.*\}/.test(value)))
      warn("MARKER_NOT_FILLED", "Markers are not filled in formulas. Put the marker in a cell, and refer to that.");
    const rowLoop = loopAt(sheet.rowPlan, oneLine(row));
    const columnLoop = loopAt(sheet.columnPlan, oneLine(column));
    for (const reference of formula.references) {
      const message = firstCopyOnly(reference, site, workbook);
      if (message) warn("FIRST_COPY_ONLY", message);
    }
    for (const reference of formula.references.filter((one) => one.type === "range")) {
      const [target] = sheetsOf(reference, sheet, workbook);
      const isOwn = target === sheet;
      if (drifts(reference.rows, rowLoop, isOwn) || drifts(reference.columns, columnLoop, isOwn)) {
        const fixed = anchored(
          reference,
          drifts(reference.rows, rowLoop, isOwn),
          drifts(reference.columns, columnLoop, isOwn),
        );
        warn(
          "UNANCHORED_REFERENCE",
          `${reference.text} moves on with each copy of this cell. Write ${fixed} if all mean the same cells.`,
        );
      }
      if (
        target &&
        reference.takes === "range" &&
        straddles(reference.rows, target.rowPlan, isOwn ? row : 0, draft.sheets.get(target)!.tagRows)
      )
        warn(
          "RANGE_WITH_GAPS",
          `The copies of ${reference.text} have other rows between them, which this function counts too. Use SUM, or test a column that only these rows fill.`,
        );
    }
  }
}

/** The message for one repeated cell in a function that may be meant for all of its copies. */
function firstCopyOnly(reference: Reference, site: FormulaCell, workbook: Workbook): string | undefined {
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
  const advice = isListed(doubtedIn) ? `${range} in SUMPRODUCT or an array formula` : range;
  return `Inside ${doubtedIn}, ${text} means only the first copy of a repeated cell. Write ${advice} for all of them, or INDEX(${range},1) for the first.`;
}

function isInLoop({ sheet, row, cell }: FormulaCell): boolean {
  return Boolean(loopAt(sheet.rowPlan, oneLine(row)) ?? loopAt(sheet.columnPlan, oneLine(cell.column)));
}

function drifts({ first, last, firstFixed, lastFixed }: Span, loop: Loop | undefined, isOwnSheet: boolean): boolean {
  const stays = (line: number, isFixed: boolean): boolean =>
    isFixed || (isOwnSheet && (holds(loop!, line) || holds(loop!.above, line)));
  return loop !== undefined && !(stays(first, firstFixed) && stays(last, lastFixed));
}

function anchored(reference: RangeReference, rows: boolean, columns: boolean): string {
  const fix = (_: string, letters: string, digits: string): string =>
    (columns && /^[a-z]/i.test(letters) ? "$" : "") + letters + (rows && /^\d/.test(digits) ? "$" : "") + digits;
  return reference.prefix + reference.text.slice(reference.prefix.length).replace(/(\$?[a-z]+|)(\$?\d+|)/gi, fix);
}

/** Whether the rows hold only a part of a loop that the formula stands outside of. */
function straddles(rows: Lines, { loops }: AxisPlan, formulaRow: number, tagRows: ReadonlySet<number>): boolean {
  return loops.some((loop) => {
    const shown = { first: loop.above.last + 1, last: loop.last };
    while (tagRows.has(shown.last)) shown.last--;
    return !holds(loop, formulaRow) && overlaps(shown, rows) && !covers(rows, shown);
  });
}
