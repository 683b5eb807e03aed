import { childElements, integerAttribute, tooMuch, type HtmlElement } from "../../../html/parse-html.js";

/** A place in a row, from column `start` up to `end`. */
export interface GridCell {
  start: number;
  end: number;
  /** Missing where a short row is filled up. */
  node?: HtmlElement;
  /** The rows below that it also covers. */
  rowsBelow: number;
  /** True in the later rows of a cell that spans rows. */
  continued?: boolean;
}

export interface GridRow {
  /** The row's group and the row itself. */
  nodes: [HtmlElement, HtmlElement];
  cells: GridCell[];
}

/** The most cells that Word takes in a row. */
export const MAX_COLUMNS = 63;
const MAX_COLSPAN = 1000;

/** Lays a table out as a browser does, into rows that all cover the same columns. */
export function tableGrid(table: HtmlElement): GridRow[] {
  const rows = ["thead", "tbody", "tfoot"].flatMap((tag) => childElements(table, tag)).flatMap(placeGroup);
  // Only columns in which some cell starts count, so `colspan="100"` means "the rest of the row".
  const starts = [...new Set(rows.flatMap(({ cells }) => cells.map(({ start }) => start)))].sort((a, b) => a - b);
  if (starts.length > MAX_COLUMNS) throw tooWide();
  const column = (position: number): number => starts.filter((start) => start < position).length;
  return rows.map(({ nodes, cells }) => {
    const filled: GridCell[] = [];
    const fillUpTo = (end: number): void => {
      for (let start = filled.at(-1)?.end ?? 0; start < end; start++)
        filled.push({ start, end: start + 1, rowsBelow: 0 });
    };
    for (const cell of cells) {
      fillUpTo(column(cell.start));
      filled.push({ ...cell, start: column(cell.start), end: column(cell.end) });
    }
    fillUpTo(starts.length);
    return { nodes, cells: filled };
  });
}

function placeGroup(group: HtmlElement): GridRow[] {
  const rows = childElements(group, "tr");
  let above: GridCell[] = [];
  return rows.flatMap((row, index) => {
    const spanning = above.filter(({ rowsBelow }) => rowsBelow > 0);
    const waiting = spanning.map((cell) => ({ ...cell, rowsBelow: cell.rowsBelow - 1, continued: true }));
    const cells: GridCell[] = [];
    const position = (): number => cells.at(-1)?.end ?? 0;
    for (const node of childElements(row, "td", "th")) {
      while (waiting[0]?.start === position()) cells.push(waiting.shift()!);
      const start = position();
      const span = Math.min(integerAttribute(node, "colspan") || 1, MAX_COLSPAN);
      const rowsBelow = Math.min((integerAttribute(node, "rowspan") ?? 1) || Infinity, rows.length - index) - 1;
      cells.push({ node, start, end: Math.min(start + span, waiting[0]?.start ?? Infinity), rowsBelow });
      if (cells.length + waiting.length > MAX_COLUMNS) throw tooWide();
    }
    above = [...cells, ...waiting];
    return above.length > 0 ? [{ nodes: [group, row], cells: above } satisfies GridRow] : [];
  });
}

function tooWide(): Error {
  return tooMuch(`has a table of more than ${MAX_COLUMNS} columns, which Word cannot show`);
}
