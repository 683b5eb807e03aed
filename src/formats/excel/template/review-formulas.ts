import type { FieldKind } from "../../../fields/field.js";
import { covers, holds, oneLine, overlaps, type Area, type Lines } from "../../../package/spreadsheet/area.js";
import { type Formula, type RangeReference, type Reference, type Span } from "../sheetml/formula.js";
import { cellLocation, type Draft } from "./draft.js";
import {
  findName,
  loopAt,
  plainReference,
  sheetsOf,
  type AxisPlan,
  type Loop,
  type Sheet,
  type Workbook,
} from "./model.js";

function* formulasOf({ sheets }: Workbook): Generator<{ sheet: Sheet; row: number; column: number; formula: Formula }> {
  for (const sheet of sheets)
    for (const { number, cells } of sheet.rows.values())
      for (const { column, formula } of cells)
        if (formula) yield { sheet, row: number, column, formula: formula.formula };
}

/** The template's cells that a reference names, directly or through a name or a table. */
function areasOf(reference: Reference, own: Sheet | undefined, workbook: Workbook, depth = 0): [Sheet, Area][] {
  const sheets = sheetsOf(reference, own, workbook);
  if (reference.type === "range") return sheets.map((sheet) => [sheet, reference]);
  const table = workbook.tables.get((reference.type === "name" ? reference.name : reference.table).toLowerCase());
  if (table && reference.type === "table" && reference.columns.length > 0) {
    const columns = reference.columns.map(
      (wanted) =>
        table.columns.first + table.columnNames.findIndex((name) => name.toLowerCase() === wanted.toLowerCase()),
    );
    return [[table.sheet, { rows: table.data, columns: { first: Math.min(...columns), last: Math.max(...columns) } }]];
  }
  const named = reference.type === "name" && depth < 3 ? findName(workbook, reference.name, sheets[0]) : undefined;
  const target = named && plainReference(named);
  return target ? areasOf(target, own, workbook, depth + 1) : [];
}

/** Notes the kind that something at `location` expects of the cells that it names. */
export function expect(
  kind: FieldKind,
  reference: Reference,
  own: Sheet | undefined,
  location: string,
  draft: Draft,
): void {
  for (const [sheet, area] of areasOf(reference, own, draft.workbook)) {
    const { marked, expectations } = draft.sheets.get(sheet)!;
    if (marked.length > 0) expectations.push({ area, kind, location });
  }
}

/** Notes the cells that formulas calculate with. */
export function expectNumbers(draft: Draft): void {
  for (const { sheet, row, column, formula } of formulasOf(draft.workbook))
    for (const reference of formula.references)
      if (reference.isNumeric)
        expect("NUMBER", reference, sheet, `the formula in ${cellLocation(sheet, row, column)}`, draft);
}

/** Warns of the formulas that will hardly do what their author means. Needs the sheets' plans. */
export function reviewFormulas(draft: Draft): void {
  const { workbook, context } = draft;
  for (const { sheet, row, column, formula } of formulasOf(workbook)) {
    const warn = (code: string, message: string): void =>
      void context.warnings.push({ code, message, location: cellLocation(sheet, row, column) });
    if (formula.tokens.some(({ type, value }) => type === "string" && /\$\{.*\}/.test(value)))
      warn("MARKER_NOT_FILLED", "Markers are not filled in formulas. Put the marker in a cell, and refer to that.");
    const rowLoop = loopAt(sheet.rowPlan, oneLine(row));
    const columnLoop = loopAt(sheet.columnPlan, oneLine(column));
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
