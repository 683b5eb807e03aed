import { getOrAdd } from "../../collections/get-or-add.js";
import { Doubt } from "../typing.js";
import { isBlankCell, type Cell, type Row } from "./cell.js";
import { pathOf, type Column, type Step } from "./header.js";

/** The columns of a record, or of the item of a list that grows downwards. */
export interface Level {
  /** Rows belong together while they agree in these. */
  keys: Column[];
  /** Lists of plain values, to which each row adds. */
  joined: Column[];
  /** `depth` is the place of the item's number among a column's steps. */
  lists: { depth: number; level: Level; columns: Column[] }[];
}

/** A filled cell, with the numbers of its items in `steps`. */
export interface PlacedCell extends Omit<Column, "unnumbered"> {
  row: Row;
}

const SEVERAL_ITEMS = /[\r\n;；|,，、[]/;

const isFilled = (row: Row, { index }: Column): boolean => !isBlankCell(row.cells[index]);

/** A list of which any column numbers its items grows sideways, and not downwards. */
export function levelOf(columns: readonly Column[], above = -1): Level {
  const level: Level = { keys: [], joined: [], lists: [] };
  const lists = new Map<string, { depth: number; columns: Column[] }>();
  const listAt = ({ steps }: Column, depth: number): string => pathOf(steps.slice(0, depth));
  const growsDown = (column: Column, depth: number): boolean =>
    columns.every((other) => listAt(other, depth) !== listAt(column, depth) || other.unnumbered.includes(depth));

  for (const column of columns) {
    const depth = column.unnumbered.find((each) => each > above && growsDown(column, each));
    if (depth === undefined) level.keys.push(column);
    else if (depth === column.steps.length) level.joined.push(column);
    else {
      const list = getOrAdd(lists, listAt(column, depth), () => ({ depth, columns: [] }));
      list.columns.push(column);
    }
  }
  level.lists = [...lists.values()].map((list) => ({ ...list, level: levelOf(list.columns, list.depth) }));

  // Beside other lists, a heading such as `tags` is that of a whole list, which each row repeats.
  const plain = level.keys.filter(({ node }) => node.field.kind === "LIST" && node.children.length === 0);
  if (above < 0 && !hasItems(level) && plain.length < level.keys.length) {
    return { keys: level.keys.filter((column) => !plain.includes(column)), joined: plain, lists: [] };
  }
  return level;
}

export function hasItems({ joined, lists }: Level): boolean {
  return joined.length > 0 || lists.length > 0;
}

/** What a cell is compared by. The text `7` and the number 7 agree. */
export function cellKey(cell: Cell | undefined): string {
  if (cell instanceof Doubt) return cell.message;
  return String(typeof cell === "object" ? cell.number : (cell ?? ""));
}

export function differing(columns: readonly Column[], first: Row, row: Row): Column[] {
  return columns.filter(({ index }) => cellKey(first.cells[index]) !== cellKey(row.cells[index]));
}

/** True when `row` brings further items for what `first` began. */
export function continues(level: Level, first: Row, row: Row): boolean {
  const addsItem =
    level.lists.some(({ columns }) => columns.some((column) => isFilled(row, column))) ||
    level.joined.some((column) => addsValue(column, first, row));
  return addsItem && differing(level.keys, first, row).every((column) => !isFilled(row, column));
}

/** Under a heading without `[]`, cells that hold several values or the same one are lists of their own. */
function addsValue(column: Column, first: Row, row: Row): boolean {
  if (!isFilled(row, column)) return false;
  if (column.unnumbered.includes(column.steps.length)) return true;
  const [earlier, later] = [cellKey(first.cells[column.index]), cellKey(row.cells[column.index])];
  return earlier !== later && !SEVERAL_ITEMS.test(earlier + later);
}

/** The cells of the rows that make one record. `numbers` are those of the items around, by depth. */
export function placeCells(level: Level, rows: readonly Row[], numbers: readonly Step[] = []): PlacedCell[] {
  const place = (column: Column, row: Row): PlacedCell => {
    const steps = numbers.length === 0 ? column.steps : column.steps.map((step, depth) => numbers[depth] ?? step);
    return { index: column.index, name: column.name, node: column.node, steps, row };
  };
  const filledIn = (column: Column): Row[] => rows.filter((row) => isFilled(row, column));
  const keys = level.keys.flatMap((column) => {
    const row = rows.find((each) => isFilled(each, column));
    return row ? place(column, row) : [];
  });
  const values = level.joined.flatMap((column) => filledIn(column).map((row) => place(column, row)));
  const items = level.lists.flatMap((list) => {
    const own = rows.filter((row) => list.columns.some((column) => isFilled(row, column)));
    return splitItems(list.level, own).flatMap((item, number) => {
      const inner = numbers.slice();
      inner[list.depth] = number;
      return placeCells(list.level, item, inner);
    });
  });
  return [...keys, ...values, ...items];
}

function splitItems(level: Level, rows: readonly Row[]): Row[][] {
  const items: Row[][] = [];
  for (const row of rows) {
    const item = items.at(-1);
    if (item && continues(level, item[0]!, row)) item.push(row);
    else items.push([row]);
  }
  return items;
}
