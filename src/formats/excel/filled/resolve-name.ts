import { cellArea, isOneCell } from "../../../package/spreadsheet/area.js";
import type { NameReference, RangeReference, Span } from "../sheetml/formula.js";
import { turnAround, type Axis, type Turn } from "../template/axis.js";
import { findName, loopAt, plainReference, type Sheet, type Workbook } from "../template/model.js";
import { meantSheets, resolveRange, targetOf, type Origin, type Target } from "./resolve.js";

/** Cells whose address is written in the place of a name. */
export interface NamedCells {
  targets: Target[];
  like: RangeReference;
}

const MOST_ALIASES = 3;

/**
 * A name covers all the copies of its cells, as one range. This returns the cells where a formula means others: in a
 * sum, only the copies, and as one value, its own copy.
 */
export function resolveName(reference: NameReference, origin: Origin): NamedCells | undefined {
  if (reference.takes === "range") return undefined;
  const [scope] = meantSheets(reference, origin);
  const plain = rangeNamed(reference.name, scope?.template, origin.workbook.template);
  if (!plain) return undefined;
  if (reference.takes === "value")
    return ownCopy(plain, reference.prefix ? { ...origin, sheet: scope } : origin, origin);
  const targets = resolveRange({ ...plain, takes: "list" }, { ...origin, row: 0, column: 0 });
  return targets.length > 1 ? { targets, like: plain } : undefined;
}

function rangeNamed(
  wanted: string,
  scope: Sheet | undefined,
  workbook: Workbook,
  depth = 0,
): RangeReference | undefined {
  const name = findName(workbook, wanted, scope);
  const plain = name?.evaluate && plainReference(name);
  if (plain?.type === "name" && depth < MOST_ALIASES) return rangeNamed(plain.name, scope, workbook, depth + 1);
  return plain?.type === "range" ? plain : undefined;
}

/** `seen` is the origin on the sheet that the name is looked up from. */
function ownCopy(plain: RangeReference, seen: Origin, origin: Origin): NamedCells | undefined {
  const [sheet] = plain.isCell ? meantSheets(plain, seen) : [];
  if (!sheet) return undefined;
  const { tag, rowPlan, columnPlan } = sheet.template;
  if (!tag && !loopAt(rowPlan, plain.rows) && !loopAt(columnPlan, plain.columns)) return undefined;
  const [whole] = resolveRange(plain, { workbook: origin.workbook, sheet: seen.sheet, row: 0, column: 0 });
  const isNear = sheet === origin.sheet;
  const turnOn = (axis: Axis, at: number, { first }: Span): Turn =>
    isNear ? turnAround(axis.turnAt(at), first) : axis.root;
  const rowTurn = turnOn(sheet.rows, origin.row, plain.rows);
  const columnTurn = turnOn(sheet.columns, origin.column, plain.columns);
  const row = sheet.rows.firstCopy(plain.rows.first, rowTurn);
  const column = sheet.columns.firstCopy(plain.columns.first, columnTurn);
  if (!row || !column) return { targets: [], like: plain };
  if (whole?.grid === sheet && isOneCell(whole.area)) return undefined;
  // Without `$`, a rule that is written for its first cell means each row's own.
  const like = {
    ...plain,
    prefix: isNear && origin.row > 0 ? "" : plain.prefix,
    rows: { ...plain.rows, firstFixed: !rowTurn.loop },
    columns: { ...plain.columns, firstFixed: !columnTurn.loop },
  };
  return { targets: [targetOf(sheet, cellArea(row, column))], like };
}
