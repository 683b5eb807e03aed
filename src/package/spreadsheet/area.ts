export const LAST_ROW = 1_048_576;
export const LAST_COLUMN = 16_384;

/** Rows or columns from `first` to `last`, counted from 1. */
export interface Lines {
  first: number;
  last: number;
}

export interface Area {
  rows: Lines;
  columns: Lines;
}

const ADDRESS = /^\$?([A-Z]{0,3})\$?(\d*)$/i;
const LETTERS: string[] = [""];

export function lettersOf(column: number): string {
  LETTERS[column] ??= lettersOf(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
  return LETTERS[column];
}

export function addressOf(row: number, column: number): string {
  return lettersOf(column) + row;
}

/** The column of `AB` or `AB12`, counted from 1. It is 0 when the address starts with no letter. */
export function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; at < address.length && address[at]! >= "A"; at++)
    column = column * 26 + (address.charCodeAt(at) & 31);
  return column;
}

export function oneLine(line: number): Lines {
  return { first: line, last: line };
}

export function cellArea(row: number, column: number): Area {
  return { rows: oneLine(row), columns: oneLine(column) };
}

/** Reads `B2`, `$A$1:$B$2`, `A:B` or `1:2`. */
export function parseArea(text: string | undefined): Area | undefined {
  const [from = "", to = from] = (text ?? "").trim().split(":");
  const [start, end] = [ADDRESS.exec(from), ADDRESS.exec(to)];
  if (!start?.[0] || !end?.[0]) return undefined;
  const rows = ordered(Number(start[2]) || 1, Number(end[2]) || LAST_ROW);
  const columns = ordered(columnOf(start[1]!) || 1, columnOf(end[1]!) || LAST_COLUMN);
  return rows.last <= LAST_ROW && columns.last <= LAST_COLUMN ? { rows, columns } : undefined;
}

/** Reads a list of areas with spaces between them. */
export function parseAreas(text: string | undefined): Area[] {
  return (text ?? "").split(/\s+/).flatMap((one) => parseArea(one) ?? []);
}

export function areaText(area: Area): string {
  const start = addressOf(area.rows.first, area.columns.first);
  return isOneCell(area) ? start : `${start}:${addressOf(area.rows.last, area.columns.last)}`;
}

function ordered(one: number, other: number): Lines {
  return one <= other ? { first: one, last: other } : { first: other, last: one };
}

export function sizeOf({ first, last }: Lines): number {
  return last - first + 1;
}

export function isOneCell({ rows, columns }: Area): boolean {
  return rows.first === rows.last && columns.first === columns.last;
}

export function holds({ first, last }: Lines, line: number): boolean {
  return first <= line && line <= last;
}

export function covers(outer: Lines, inner: Lines): boolean {
  return outer.first <= inner.first && inner.last <= outer.last;
}

export function overlaps(one: Lines, other: Lines): boolean {
  return one.first <= other.last && other.first <= one.last;
}

export function holdsCell({ rows, columns }: Area, row: number, column: number): boolean {
  return holds(rows, row) && holds(columns, column);
}

/** From the start of the first run to the end of the last. */
export function hullOf(runs: readonly Lines[]): Lines | undefined {
  return runs.length < 2 ? runs[0] : { first: runs[0]!.first, last: runs.at(-1)!.last };
}

export function areasOf(rowRuns: readonly Lines[], columnRuns: readonly Lines[]): Area[] {
  const areas: Area[] = [];
  for (const rows of rowRuns) for (const columns of columnRuns) areas.push({ rows, columns });
  return areas;
}
