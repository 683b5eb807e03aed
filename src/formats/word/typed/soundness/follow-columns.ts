import { DocgateError } from "../../../../errors/docgate-error.js";
import type { Place } from "../../../../language/syntax.js";
import { become, parentsBelow, replaceChild } from "../../../../package/xml/editing.js";
import { serialize } from "../../../../package/xml/serialize.js";
import {
  child,
  element,
  elementsOf,
  isElement,
  removeChildren,
  type XmlElement,
} from "../../../../package/xml/tree.js";
import { WORD_TABLE_MARKS } from "../../../program/marks.js";
import { isSlot, isTag, rawSlot, stateSlot, type Slot } from "../../../program/nodes.js";
import { ensureChild, setChild } from "../../wordml/child-order.js";
import { MAX_COLUMNS } from "../../wordml/rich/table-grid.js";
import { sum } from "../../wordml/rich/table-sizes.js";
import { gridCellsOf, gridWidthsOf, rowsOf, type GridCell } from "../../wordml/structure.js";

// They mark what is known only once all rows are written.
const { grid: GRID, size: SIZE, row: ROW_MARKS, cell: CELL_MARKS, skip: SKIP_MARKS } = WORD_TABLE_MARKS;
const ROW = new RegExp(ROW_MARKS.join("([^]*?)"), "g");
const CELL = new RegExp(`${CELL_MARKS[0]}(\\d+)${CELL_MARKS[1]}([^]*?)${CELL_MARKS[2]}`, "g");
const SKIP = new RegExp(SKIP_MARKS.join("(Before|After)(\\d+)"), "g");
const markRow = (row: XmlElement): XmlElement => marked(ROW_MARKS[0], [row], ROW_MARKS[1]);
const markCell = (index: number, cell: XmlElement[]): XmlElement =>
  marked(CELL_MARKS[0] + index + CELL_MARKS[1], cell, CELL_MARKS[2]);

/** Conditional, because a column without copies takes its other cells along. */
function marked(start: string, nodes: XmlElement[], end: string): Slot {
  return { ...stateSlot("elastic", (_, body) => start + body() + end, nodes), conditional: true };
}

const DEFAULT_WIDTH = 2000;

interface CellShape extends Omit<GridCell, "cell"> {
  /** For a repeated cell: what fills a row that has fewer copies than another. */
  blank?: string;
  /** For a repeated cell: its `<#columns>`. */
  place?: Place;
}

/**
 * Prepares a table with `<#columns>`, and makes the function that finishes its output: the grid gets a column for
 * each copy, the table keeps its width, and the cells above and below span the copies.
 */
export function followColumns(table: XmlElement, repeatedCells: ReadonlySet<XmlElement>): (xml: string) => string {
  const parents = parentsBelow(table);
  const rows = rowsOf(table);
  const cells = rows.flatMap(gridCellsOf);
  const known = gridWidthsOf(table);
  const columns = Math.max(known.length, ...cells.map(({ column, span }) => column + span));
  const widths = Array.from({ length: columns }, (_, column) => known[column] || DEFAULT_WIDTH);

  const shapes = cells.map(({ cell, column, span }, index): CellShape => {
    const properties = ensureChild(cell, "w:tcPr");
    removeChildren(properties, "w:gridSpan");
    become(setChild(properties, element("w:tcW")), () => rawSlot(SIZE));
    // A cell whose merge is decided per document stands inside a slot.
    const holder = isSlot(parents.get(cell)) ? parents.get(cell)! : cell;
    become(holder, (former) => markCell(index, [former]));
    if (!repeatedCells.has(holder)) return { column, span };
    const siblings = elementsOf(parents.get(holder));
    const close = siblings.slice(siblings.indexOf(holder)).find(isTag)!;
    replaceChild(parents.get(holder)!, close, [close, markCell(index, [])]);
    const plain = properties.children.map((node) => (isElement(node) && node.name === "#slot" ? "" : serialize(node)));
    return {
      column,
      span,
      place: siblings.slice(0, siblings.indexOf(holder)).findLast(isTag)!.tag.place,
      blank: `<w:tc><w:tcPr>${SIZE}${plain.join("").replace(/<w:cnfStyle[^>]*>/, "")}</w:tcPr><w:p/></w:tc>`,
    };
  });
  for (const row of rows) {
    markSkips(row);
    become(row, markRow);
  }
  become(child(table, "w:tblGrid") ?? ensureChild(table, "w:tblGrid"), () => rawSlot(GRID));
  return (xml) => finish(xml, shapes, widths);
}

/** A row may leave out columns at either end of the grid. */
function markSkips(row: XmlElement): void {
  const properties = child(row, "w:trPr");
  for (const side of ["Before", "After"]) {
    const skip = child(properties, `w:grid${side}`);
    const columns = Number.parseInt(skip?.attributes["w:val"] ?? "", 10);
    if (!properties || !skip || !(columns > 0)) continue;
    removeChildren(properties, `w:w${side}`);
    become(skip, () => rawSlot(SKIP_MARKS.join(side + columns)));
  }
}

function finish(xml: string, shapes: CellShape[], widths: number[]): string {
  const copiesIn = (row: string): Map<number, number> => {
    const copies = new Map<number, number>();
    for (const [, index, cell] of row.matchAll(CELL)) {
      if (shapes[Number(index)]!.blank) copies.set(Number(index), (copies.get(Number(index)) ?? 0) + (cell ? 1 : 0));
    }
    return copies;
  };
  // How often each column of the template's grid appears.
  const counts: (number | undefined)[] = [];
  for (const [, row] of xml.matchAll(ROW)) {
    for (const [index, copies] of copiesIn(row!)) {
      const { column, span } = shapes[index]!;
      for (let at = column; at < column + span; at++) counts[at] = Math.max(counts[at] ?? 0, copies);
    }
  }
  const times = (column: number): number => counts[column] ?? 1;
  for (const [, row] of xml.matchAll(ROW)) refuseWideRow(row!, shapes, times);

  const scale = sum(widths) / sum(widths.map((width, column) => width * times(column)));
  const scaled = widths.map((width) => Math.round(width * scale));

  const sized = (cell: string, { column, span, blank }: CellShape): string => {
    const covered = scaled.flatMap((width, at) =>
      at >= column && at < column + span ? Array<number>(blank ? 1 : times(at)).fill(width) : [],
    );
    const gridSpan = covered.length > 1 ? `<w:gridSpan w:val="${covered.length}"/>` : "";
    return covered.length > 0 ? cell.replace(SIZE, `<w:tcW w:w="${sum(covered)}" w:type="dxa"/>${gridSpan}`) : "";
  };
  const skipped = (_: string, side: string, columns: string): string => {
    const copies = scaled.map((width, column) => Array<number>(times(column)).fill(width));
    const covered = (side === "Before" ? copies.slice(0, Number(columns)) : copies.slice(-Number(columns))).flat();
    return `<w:grid${side} w:val="${covered.length}"/><w:w${side} w:w="${sum(covered)}" w:type="dxa"/>`;
  };
  const grid = scaled.map((width, column) => `<w:gridCol w:w="${width}"/>`.repeat(times(column))).join("");
  return xml.replace(GRID, `<w:tblGrid>${grid}</w:tblGrid>`).replace(ROW, (_, row: string) => {
    const copies = copiesIn(row);
    const filled = row.replace(CELL, (__, index: string, cell: string) => {
      const shape = shapes[Number(index)]!;
      return cell
        ? sized(cell, shape)
        : sized(shape.blank!, shape).repeat(times(shape.column) - copies.get(Number(index))!);
    });
    return /<w:tc[ >]/.test(filled) ? filled.replace(SKIP, skipped) : "";
  });
}

/** Word calls a file with a wider row damaged. */
function refuseWideRow(row: string, shapes: CellShape[], times: (column: number) => number): void {
  const own = [...new Set(Array.from(row.matchAll(CELL), ([, index]) => shapes[Number(index)]!))];
  const cells = own.reduce(
    (total, { column, blank }) => total + (blank ? times(column) : Math.min(times(column), 1)),
    0,
  );
  const place = own.find((shape) => shape.place)?.place;
  if (cells <= MAX_COLUMNS || !place) return;
  throw new DocgateError(
    "LIMIT_EXCEEDED",
    `${place.location}: ${place.source} makes a table of ${cells} columns, and Word cannot show more than ${MAX_COLUMNS}.`,
  );
}
