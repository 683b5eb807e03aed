import { withPrefix } from "../../../package/xml/prefixes.js";
import { isOn, readCellLooks, USUAL_LOOK, type CellLook } from "../sheetml/cell-looks.js";
import { styleOf } from "./cell-styles.js";
import type { Draft } from "./draft.js";
import type { Cell, Row, Sheet } from "./model.js";

export interface WrappingCell {
  column: number;
  look: CellLook;
  /** True when a marker or a formula gives its text. */
  isDynamic: boolean;
}

/** A row whose height depends on text that wraps. */
export interface WrappingRow {
  cells: WrappingCell[];
  /** Of all its cells, since the highest of their lines is its least height. */
  looks: CellLook[];
  /** True when it has a picture, turned text or a formula that may have no result here, for which its stored height may be meant. */
  neverShrinks: boolean;
}

export interface Wrapping {
  /** Column widths count its digits. */
  usual: CellLook;
  rows: Map<Row, WrappingRow>;
}

/** The height that the file stores for a row, in points, and whether the author has set it. */
export function storedHeight(row: Row | undefined): { height: number | undefined; isSet: boolean } {
  const attributes = row?.attributes ?? "";
  const height = / ht="([^"]*)"/.exec(attributes)?.[1];
  const isSet = height !== undefined && isOn(/ customHeight="([^"]*)"/.exec(attributes)?.[1]);
  return { height: height === undefined ? undefined : Number(height), isSet };
}

/** Undefined when no document of the workbook has a row to fit. */
export function findWrapping({ workbook, styles }: Draft): Wrapping | undefined {
  if (!workbook.isDynamic) return undefined;
  const looks = readCellLooks(styles.part && withPrefix(styles.part.root, ""));
  const lookOf = (cell: Cell): CellLook => looks[styleOf(cell)] ?? USUAL_LOOK;
  const isWritten = ({ isDynamic, hasFormulas }: Sheet): boolean => isDynamic || hasFormulas;
  const rows = new Map<Row, WrappingRow>();
  for (const row of workbook.sheets.filter(isWritten).flatMap((sheet) => [...sheet.rows.values()])) {
    const cells = row.cells.flatMap((cell): WrappingCell[] => {
      const look = lookOf(cell);
      const isDynamic = cell.slot !== undefined || cell.formula !== undefined;
      return look.wraps && (isDynamic || typeof cell.value === "string")
        ? [{ column: cell.column, look, isDynamic }]
        : [];
    });
    // Libraries save no heights, and LibreOffice then prints only a part of a fixed text too.
    const mayChange = cells.some(({ isDynamic }) => isDynamic) || storedHeight(row).height === undefined;
    if (cells.length === 0 || row.isHidden || !mayChange) continue;
    const mayBeTall = (cell: Cell): boolean =>
      cell.pictureSlot !== undefined || lookOf(cell).isTurned || (cell.formula !== undefined && lookOf(cell).wraps);
    const neverShrinks = row.cells.some(mayBeTall);
    rows.set(row, { cells, looks: [...new Set(row.cells.map(lookOf))], neverShrinks });
  }
  return rows.size > 0 ? { usual: looks[0] ?? USUAL_LOOK, rows } : undefined;
}
