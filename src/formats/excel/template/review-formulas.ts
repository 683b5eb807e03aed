import { covers, holds, holdsCell, oneLine, overlaps, type Lines } from "../../../package/spreadsheet/area.js";
import type { RangeReference, Span } from "../sheetml/formula.js";
import { cellLocation, type Draft } from "./draft.js";
import { listOf, loopAt, sheetsOf, type AxisPlan, type Loop } from "./model.js";
import { firstCopyInName, firstCopyOnly, firstSheetOnly, isTotalBesideList } from "./review-copies.js";
import { itemCellsOf } from "./side-formulas.js";
import { warnOfHiddenItems } from "./tall-items.js";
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
    if (isTotalBesideList(site, workbook))
      warn(
        "TOTAL_BESIDE_LIST",
        "This total stands in a repeated row, so each item gets one. Move it to a row above or below the list.",
      );
    const rowLoop = loopAt(sheet.rowPlan, oneLine(row));
    const columnLoop = loopAt(sheet.columnPlan, oneLine(column));
    for (const reference of formula.references) {
      const message =
        firstCopyOnly(reference, site, workbook) ??
        firstSheetOnly(reference, site, workbook) ??
        firstCopyInName(reference, site, workbook);
      if (message) warn("FIRST_COPY_ONLY", message);
    }
    for (const reference of formula.references.filter((one) => one.type === "range")) {
      const [target] = sheetsOf(reference, sheet, workbook);
      const isOwn = target === sheet;
      const list = isOwn ? undefined : listOf(target?.tag);
      const rowsDrift = drifts(reference.rows, rowLoop, isOwn, list);
      const columnsDrift = drifts(reference.columns, columnLoop, isOwn, list);
      if (rowsDrift || columnsDrift) {
        const fixed = anchored(reference, rowsDrift, columnsDrift);
        warn(
          "UNANCHORED_REFERENCE",
          `${reference.text} moves on with each copy of this cell. Write ${fixed} if all mean the same cells.`,
        );
      }
    }
    for (const reference of formula.references.filter(({ takes, type }) => takes === "range" && type !== "table")) {
      const [cells] = cellsOf(reference, sheet, workbook);
      if (!cells) continue;
      const ownRow = cells.sheet === sheet && reference.type === "range" ? row : 0;
      if (straddles(cells.rows, cells.sheet.rowPlan, ownRow, draft.sheets.get(cells.sheet)!.tagRows))
        warn(
          "RANGE_WITH_GAPS",
          `The copies of ${reference.text} have other rows between them, which this function counts too. Use SUM, or test a column that only these rows fill.`,
        );
    }
    if (rowLoop) reviewMerge(site, rowLoop, draft);
  }
}

/** A formula for its own item must not be merged into the rows under the list. */
function reviewMerge({ sheet, row, cell }: FormulaCell, loop: Loop, draft: Draft): void {
  const area = sheet.merges.find((one) => one.rows.last > loop.last && holdsCell(one, row, cell.column));
  const readsItem = area && [...itemCellsOf(cell, loop, sheet, draft.workbook)].some(({ slot }) => slot !== undefined);
  if (readsItem) warnOfHiddenItems([{ tokens: [], area }], loop, draft.sheets.get(sheet)!, draft);
}

/** `list` is the one that repeats the sheet referred to. A loop over it moves on from sheet to sheet instead. */
function drifts(span: Span, loop: Loop | undefined, isOwnSheet: boolean, list: string | undefined): boolean {
  const { first, last, firstFixed, lastFixed } = span;
  if (list && loop?.list === list) return false;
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
