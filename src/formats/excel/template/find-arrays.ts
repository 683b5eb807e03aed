import {
  holdsCell,
  isOneCell,
  LAST_COLUMN,
  LAST_ROW,
  parseArea,
  type Area,
} from "../../../package/spreadsheet/area.js";
import type { SheetDraft } from "./draft.js";
import type { Cell, Sheet } from "./model.js";

/** Notes the cells that array formulas fill, or may come to fill. */
export function findArrays({ sheet, stored }: SheetDraft): void {
  const cells = [...sheet.rows.values()].flatMap(({ number, cells }) => cells.map((cell) => ({ number, cell })));
  for (const { cell: origin } of cells) {
    const area = parseArea(origin.formula?.attributes?.ref);
    if (!area) continue;
    // Its cell's metadata tells a dynamic array from one of a fixed size.
    const spills = stored.get(origin)!.node.attributes.cm !== undefined;
    if (spills || !isOneCell(area)) sheet.arrays.push({ ...(spills ? roomFor(area, sheet) : area), spills });
    for (const { number, cell } of isOneCell(area) ? [] : cells)
      if (!cell.formula && holdsCell(area, number, cell.column)) cell.isFilledByArray = true;
  }
}

/** A dynamic array may grow down and to the right, until a cell is in its way. */
function roomFor({ rows, columns }: Area, sheet: Sheet): Area {
  const isFilled = (cell: Cell | undefined): boolean => cell?.formula !== undefined || cell?.value !== undefined;
  let below = rows.last + 1;
  while (below <= sheet.lastFilled.row && !isFilled(sheet.rows.get(below)?.byColumn[columns.first])) below++;
  const right = sheet.rows.get(rows.first)?.cells.find((cell) => cell.column > columns.last && isFilled(cell));
  return {
    rows: { first: rows.first, last: below > sheet.lastFilled.row ? LAST_ROW : below - 1 },
    columns: { first: columns.first, last: right ? right.column - 1 : LAST_COLUMN },
  };
}
