import { DRAWING_MARKUP } from "../../drawingml/markup.js";

/** A cell of the template, with those to its right that it covers. */
export interface CellPlan {
  column: number;
  span: number;
  /** By a `<#columns>`. */
  isRepeated: boolean;
  /** By the cell above it. */
  isCovered: boolean;
  /** The same object for all cells that the author merged down a column. */
  merge: object | undefined;
  /** True when it holds a `?merge`. */
  mergesEqual: boolean;
  /** True when it holds a `?merge("left")`. */
  mergesLeft: boolean;
  /** Its `a:tcPr`. */
  properties: string;
}

export interface WrittenCell {
  plan: CellPlan;
  xml: string;
  /** What decides whether it equals the cell above. */
  value: string;
}

export interface WrittenRow {
  height: number;
  cells: WrittenCell[];
}

/** A rectangle of the document's grid that shows one cell. */
interface Region {
  cell: WrittenCell;
  /** The plan of the last cell that has joined it. */
  lowest: CellPlan;
  top: number;
  left: number;
  width: number;
  height: number;
}

const EMPTY_BODY = "<a:txBody><a:bodyPr/><a:lstStyle/><a:p/></a:txBody>";

/** The grid and rows of a table. Repeated columns share its width, and a cell above or below them spans them all. */
export function tableXml(widths: readonly number[], grid: readonly number[], rows: readonly WrittenRow[]): string {
  const total = sum(widths);
  const scale = total / (sum(grid.map((column) => widths[column]!)) || 1);
  const columns = grid.map((column) => `<a:gridCol w="${Math.round(widths[column]! * scale)}"/>`);
  const regions: Region[][] = [];
  for (const [top, row] of rows.entries()) regions.push(placeRow(row, top, grid, regions[top - 1] ?? []));
  const written = rows.map(({ height }, top) => {
    const cells = regions[top]!.map((region, left) => cellXml(region, top, left));
    return `<a:tr h="${height}">${cells.join("")}</a:tr>`;
  });
  return `<a:tblGrid>${columns.join("")}</a:tblGrid>${written.join("")}`;
}

/** For each column of the document, the template's column that it copies. The longest loop decides. */
export function gridOf(count: number, rows: readonly WrittenRow[]): number[] {
  const grid: number[] = [];
  for (let column = 0; column < count;) {
    const copies = rows.map(({ cells }) => cells.filter(({ plan }) => plan.column === column && plan.isRepeated));
    const span = copies.find((own) => own.length > 0)?.[0]!.plan.span ?? 1;
    const most = copies.reduce((longest, own) => Math.max(longest, own.length), 0);
    const isInEveryRow = rows.every(({ cells }) =>
      cells.some(({ plan }) => plan.column <= column && column < plan.column + plan.span),
    );
    const own = Array.from({ length: Math.min(span, count - column) }, (_, offset) => column + offset);
    for (let copy = 0; copy < (most || Number(isInEveryRow)); copy++) grid.push(...own);
    column += span;
  }
  return grid;
}

/** The region that covers each column of the row. */
function placeRow({ cells }: WrittenRow, top: number, grid: readonly number[], above: readonly Region[]): Region[] {
  const regions: Region[] = [];
  const waiting = [...cells];
  let hasChanged = false;
  while (regions.length < grid.length) {
    const left = regions.length;
    const column = grid[left]!;
    // A cell whose columns are all gone has no place.
    const at = waiting.findIndex(({ plan }) => plan.column <= column && column < plan.column + plan.span);
    const cell = at < 0 ? blankLike(regions.at(-1)?.cell) : waiting.splice(at, 1)[0]!;
    const { plan } = cell;
    let width = 1;
    const isOwn = (next = -1): boolean => next >= plan.column && next < plan.column + plan.span;
    while (at >= 0 && isOwn(grid[left + width]) && !(plan.isRepeated && width === plan.span)) width++;

    const neighbour = regions.at(-1);
    if (neighbour?.top === top && joinsLeft(cell, neighbour.cell)) {
      neighbour.width += width;
      for (let copy = 0; copy < width; copy++) regions.push(neighbour);
      continue;
    }
    const upper = above[left];
    const continues = upper?.left === left && upper.width === width && joins(cell, upper, hasChanged);
    if (plan.mergesEqual && !continues) hasChanged = true;
    const region = continues ? upper : { cell, lowest: plan, top, left, width, height: 0 };
    region.height++;
    region.lowest = plan;
    for (let copy = 0; copy < width; copy++) regions.push(region);
  }
  return regions;
}

/** A `?merge` starts anew where one to its left does. */
function joins({ plan, value }: WrittenCell, { cell: upper, lowest }: Region, hasChanged: boolean): boolean {
  if (plan.mergesEqual) return upper.plan.mergesEqual && value === upper.value && !hasChanged;
  if (!plan.merge || plan.merge !== upper.plan.merge) return false;
  // A side heading in a repeated row joins its own copies, but the next turn of a whole merge starts anew.
  return plan.isCovered || (lowest === plan && value === upper.value);
}

function joinsLeft({ plan, xml }: WrittenCell, neighbour: WrittenCell): boolean {
  if (!plan.mergesLeft || plan.merge || neighbour.plan.merge) return false;
  return DRAWING_MARKUP.textOf(xml) === DRAWING_MARKUP.textOf(neighbour.xml);
}

function blankLike(neighbour: WrittenCell | undefined): WrittenCell {
  const properties = neighbour?.plan.properties ?? "";
  const plan = {
    column: -1,
    span: 1,
    isRepeated: true,
    isCovered: false,
    merge: undefined,
    mergesEqual: false,
    mergesLeft: false,
    properties,
  };
  return { plan, xml: EMPTY_BODY + properties, value: "" };
}

function cellXml({ cell, top, left, width, height }: Region, row: number, column: number): string {
  let attributes = "";
  if (row === top && height > 1) attributes += ` rowSpan="${height}"`;
  if (column === left && width > 1) attributes += ` gridSpan="${width}"`;
  if (column > left) attributes += ' hMerge="1"';
  if (row > top) attributes += ' vMerge="1"';
  const isShown = row === top && column === left && !cell.plan.isCovered;
  return `<a:tc${attributes}>${isShown ? cell.xml : EMPTY_BODY + cell.plan.properties}</a:tc>`;
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
