import { getOrAdd } from "../../../collections/get-or-add.js";
import type { FieldKind } from "../../../fields/field.js";
import type { Token } from "../../../language/host.js";
import type { Place, Tag } from "../../../language/syntax.js";
import type { OfficePackage } from "../../../package/office-package.js";
import { addressOf, type Area, type Lines } from "../../../package/spreadsheet/area.js";
import type { SourceContext } from "../../contract/source.js";
import type { LikelyMistakes } from "../../markers/likely-mistakes.js";
import type { Marker } from "../../markers/marker.js";
import type { RenderState } from "../../program/render-state.js";
import type { Reference } from "../sheetml/formula.js";
import type { StoredCell } from "../sheetml/read-rows.js";
import type { CellStyles } from "./cell-styles.js";
import type { Cell, Row, Sheet, Workbook } from "./model.js";
import type { Recording } from "./recording.js";

export type Tokens = Token<RenderState>[];

/** A piece of a cell's text, with the formatting of its first character. */
export type Item = { properties: string } & (
  { type: "text"; text: string } | { type: "tag"; tag: Tag } | { type: "marker"; marker: Marker }
);

/** The tokens of one cell, of one `<#columns>`, or of one link or drawing. */
export interface Unit {
  tokens: Tokens;
  /** Those of its cells, with the cells that are merged to them. */
  area?: Area;
}

export interface MarkedCell {
  row: Row;
  cell: Cell;
  stored: StoredCell;
  items: Item[];
  location: string;
  expectation?: Expectation;
}

/** The kind that a formula or a chart expects of a cell. */
export interface Expectation {
  kind: FieldKind;
  /** Where the formula stands. */
  location: string;
  /** True unless it plainly calculates with the cell or plots it. Earlier releases saw only that. */
  isIndirect?: boolean;
}

/** What is known of a sheet only while the template is read. */
export interface SheetDraft {
  sheet: Sheet;
  stored: Map<Cell, StoredCell>;
  marked: MarkedCell[];
  /** The rows of each block whose tags stand in different cells. */
  blocks: Lines[];
  /** The rows that hold only tags. */
  tagRows: Set<number>;
  /** The tokens of links, pictures and texts outside cells, by their row. Row 0 is the sheet itself. */
  attached: Map<number, Tokens[]>;
  /** For each `<#pagebreak>`: whether it stands before all the content of its row. */
  pageBreaks: Map<Place, boolean>;
  ownSlots: number;
}

/** A workbook template in the making. */
export interface Draft {
  package: OfficePackage;
  context: SourceContext;
  workbook: Workbook;
  sheets: Map<Sheet, SheetDraft>;
  styles: CellStyles;
  mistakes: LikelyMistakes;
  /** What charts plot. */
  plotted: (Expectation & { reference: Reference })[];
  /** The key of this workbook's recording in a document's state. */
  recording: () => Recording;
  /** False once something may take long on small data. */
  quick: boolean;
}

export function markersOf(items: readonly Item[]): Marker[] {
  return items.flatMap((item) => (item.type === "marker" ? [item.marker] : []));
}

export function cellLocation({ location }: Sheet, row: number, column: number): string {
  return `${location}, cell ${addressOf(row, column)}`;
}

export function rowOf(sheet: Sheet, number: number): Row {
  const blankRow = (): Row => ({ number, attributes: "", isHidden: false, cells: [], byColumn: [], slots: 0 });
  return getOrAdd(sheet.rows, number, blankRow);
}
