import type { Tag } from "../../../language/syntax.js";
import type { Part } from "../../../package/part.js";
import type { Area, Lines } from "../../../package/spreadsheet/area.js";
import type { XmlElement } from "../../../package/xml/tree.js";
import type { Evaluate } from "../calc/definition.js";
import type { Formula, Reference } from "../sheetml/formula.js";
import type { CellValue } from "../sheetml/read-rows.js";
import type { Rounding } from "../sheetml/shown-precision.js";
import type { TextRun } from "../sheetml/strings.js";

// A workbook template as it is kept between documents. Rows and columns have the numbers that the author sees.

export interface Workbook {
  sheets: Sheet[];
  /** By name in lower case, as are the tables. */
  sheetsByName: Map<string, Sheet>;
  tables: Map<string, Table>;
  names: DefinedName[];
  styles: { readonly count: number };
  is1904: boolean;
  /** True with "Set precision as displayed". */
  roundsAsShown: boolean;
  /** False when it has no marker at all. Known once the whole template is read. */
  isDynamic: boolean;
}

export interface Sheet {
  name: string;
  /** For messages, such as `sheet "Prices"`. */
  location: string;
  /** Its entry in the workbook's list. */
  tab: XmlElement;
  part: Part | undefined;
  /** Without its rows. */
  root: XmlElement | undefined;
  rows: Map<number, Row>;
  /** The last row and column with a value or a formula. Those after them have only formats. */
  lastFilled: { row: number; column: number };
  rowPlan: AxisPlan;
  columnPlan: AxisPlan;
  tables: Table[];
  merges: Area[];
  /** The cells that each array formula may fill. One that `spills` fills only as many as its result has. */
  arrays: (Area & { spills: boolean })[];
  /** The rows with a `?merge`. */
  mergingRows: Set<Row>;
  isVisible: boolean;
  hasFormulas: boolean;
  /** Its `<#sheet>`. */
  tag?: Tag;
  /** Where a name with markers is recorded. */
  nameSlot?: number;
  /** False when every document has it once, with the same cells in the same places. */
  isDynamic: boolean;
}

/** Rows or columns that repeat. */
export interface Loop extends Lines {
  parent: Loop | undefined;
  /** The line before it and those of its own that hold only tags. To a formula, each of them is "the row above". */
  above: Lines;
  /** True for a group: a loop with another inside it. */
  hasInner?: boolean;
  /** What it runs over, as `listOf` spells it. */
  list?: string;
}

export interface AxisPlan {
  /** An outer loop comes before those in it. */
  loops: Loop[];
  /** The lines after this one only move. */
  end: number;
}

export interface Row {
  number: number;
  /** As markup, without the number. */
  attributes: string;
  isHidden: boolean;
  cells: Cell[];
  byColumn: Cell[];
  /** How many values each copy records. */
  slots: number;
}

export interface Cell {
  column: number;
  /** The markup of its style attribute. */
  style: string;
  /** Of a cell that is the same in every document: its value, and its markup after the style. */
  value: CellValue;
  rest: string;
  /** Of a cell with markers: where its row records the value, the address of a `?link`, and a picture. */
  slot?: number;
  linkSlot?: number;
  pictureSlot?: number;
  /** Where its row records the colours of `?color` and `?fill`. */
  paintSlots?: { color?: number; fill?: number };
  /** Of a formula among lists side by side: where its row records that its own list has not ended. */
  itemSlot?: number;
  merges?: "down" | "left";
  formula?: CellFormula;
  /** True when an array formula in another cell fills it. */
  isFilledByArray?: boolean;
}

export interface CellFormula {
  formula: Formula;
  evaluate: Evaluate | undefined;
  isSubtotal: boolean;
  /** In a workbook that `roundsAsShown`. */
  asShown?: Rounding;
  /** Of an array formula or a data table, which name the cells that they fill. */
  attributes?: Record<string, string>;
}

export interface Table extends Area {
  name: string;
  sheet: Sheet;
  part: Part;
  root: XmlElement;
  hasHeading: boolean;
  hasTotals: boolean;
  data: Lines;
  columnNames: string[];
}

export interface DefinedName {
  name: string;
  node: XmlElement;
  /** The sheet that it is local to. */
  scope: Sheet | undefined;
  formula: Formula;
  evaluate: Evaluate | undefined;
}

/** A text in several formats. */
export class FormattedText {
  constructor(
    readonly text: string,
    readonly runs: readonly TextRun[],
  ) {}
}

/** The name's one reference, if it is no more than that. */
export function plainReference({ formula }: DefinedName): Reference | undefined {
  return formula.references.length === 1 && formula.between.join("") === "" ? formula.references[0] : undefined;
}

/** The sheets that a reference names. `Jan:Mar!` names all from the one to the other. */
export function sheetsOf(
  { sheets: names }: Reference,
  own: Sheet | undefined,
  { sheets, sheetsByName }: Workbook,
): Sheet[] {
  if (names.length === 0) return own ? [own] : [];
  const ends = names.flatMap((name) => sheetsByName.get(name.toLowerCase()) ?? []);
  if (ends.length < 2) return ends.length === names.length ? ends : [];
  const positions = ends.map((sheet) => sheets.indexOf(sheet));
  return sheets.slice(Math.min(...positions), Math.max(...positions) + 1);
}

/** The same for two tags that run over one list. */
export function listOf(tag: Tag | undefined): string | undefined {
  return tag?.binds.length ? JSON.stringify(tag.expressions[0]) : undefined;
}

export function loopAt({ loops }: AxisPlan, { first, last }: Lines): Loop | undefined {
  return loops.findLast((loop) => loop.first <= first && last <= loop.last);
}

/** A name that is local to the sheet hides a global one. */
export function findName({ names }: Workbook, name: string, sheet: Sheet | undefined): DefinedName | undefined {
  const wanted = name.toLowerCase();
  const alike = names.filter((other) => other.name.toLowerCase() === wanted);
  return alike.find(({ scope }) => scope === sheet) ?? alike.find(({ scope }) => !scope);
}
