import { elementsOf } from "../../../../package/xml/tree.js";
import type { Block, Placement, Row, Table } from "../../../../pages/flow.js";
import { WRAPPERS, type InlineReader } from "../inlines/inline-reader.js";
import type { Scanner } from "../parts/scanner.js";
import { twips } from "../properties/measures.js";
import type { Story } from "../story.js";
import { cellFormat, type CellFormat } from "../styles/cell-format.js";
import type { Surroundings } from "../styles/definitions.js";
import {
  MOST_COLUMNS,
  rowFormat,
  tableFormat,
  withExceptions,
  type RowFormat,
  type TableFormat,
} from "../styles/table-format.js";
import { settleBorders, type DraftCell } from "./cell-borders.js";
import { columnWidths } from "./column-widths.js";

/** Reads the blocks of the cell that the scanner is in. `enter` takes its `w:tcPr`, and returns their surroundings. */
export type ReadCell = (location: string, enter: (markup: string) => Surroundings) => Block[];

/** A row while it is being read. */
interface DraftRow {
  location: string;
  /** With the row's exceptions. */
  table: TableFormat;
  format: RowFormat;
  isLast: boolean;
  /** With those that continue a merged cell. */
  cells: DraftCell[];
  column: number;
}

/** Reads the table that a scanner has just entered. */
export class TableReader {
  #format: TableFormat;
  #grid: number[] = [];
  #count = 0;
  #headings = 0;
  /** The first row decides where the table stands. */
  #first: DraftRow | undefined;
  readonly #rows: Row[] = [];
  readonly #drafts: DraftCell[][] = [];

  constructor(
    private readonly story: Story,
    private readonly scanner: Scanner,
    private readonly inlines: InlineReader,
    private readonly readCell: ReadCell,
    private readonly place: Surroundings,
    private readonly location: string,
  ) {
    this.#format = tableFormat(story.definitions, place, "");
  }

  /** Returns undefined for a table without rows. */
  read(): Table | undefined {
    this.#readRows();
    if (!this.#first) return undefined;
    settleBorders(this.#drafts);
    const { table, format, cells } = this.#first;
    const { autofit, width, placement } = this.#format;
    // Before Word 2013, the text of the first cell lines up with the text around the table.
    const isPulledOut = !this.story.definitions.settings.habits.isWord2013 && !this.place.isCell;
    const overhang = isPulledOut ? cells[0]!.cell.style.margins.left : 0;
    return {
      type: "table",
      location: this.location,
      columns: columnWidths(this.#grid, this.#drafts, this.#format, this.story.options.section.textWidth),
      widthShare: width.share,
      autofit,
      align: format.align ?? table.align,
      indent: table.indent - overhang,
      placement: placement && movedLeft(placement, overhang),
      rows: this.#rows,
    };
  }

  readonly #readRows = (): void => {
    const { scanner, story } = this;
    while (scanner.next()) {
      if (scanner.name === "w:tr") this.#readRow();
      else if (scanner.name === "w:tblPr") this.#format = tableFormat(story.definitions, this.place, scanner.raw());
      else if (scanner.name === "w:tblGrid") {
        const columns = elementsOf(scanner.element(), "w:gridCol");
        this.#grid = columns.map(({ attributes }) => Math.max(0, twips(attributes["w:w"]) ?? 0));
      } else if (WRAPPERS.has(scanner.name)) this.#readRows();
      else this.inlines.readOther(scanner, this.#readRows);
    }
  };

  #readRow(): void {
    const table = this.#format;
    const row: DraftRow = {
      location: `${this.location}, row ${++this.#count}`,
      table,
      format: rowFormat(this.story.definitions, table, ""),
      isLast: table.conditions.has("lastRow") && this.scanner.isLastIn("w:tbl"),
      cells: [],
      column: 0,
    };
    this.#readCells(row);
    if (row.cells.length > 0 && !(row.format.isHidden && row.cells.every(isEmpty))) this.#addRow(row);
  }

  #readCells(row: DraftRow): void {
    const { scanner } = this;
    const { definitions } = this.story;
    while (scanner.next()) {
      if (row.format.isDeleted) scanner.skip();
      else if (scanner.name === "w:tc") this.#readCell(row);
      else if (scanner.name === "w:trPr") {
        row.format = rowFormat(definitions, this.#format, scanner.raw());
        row.column = row.format.columnsBefore;
      } else if (scanner.name === "w:tblPrEx") row.table = withExceptions(definitions, this.#format, scanner.raw());
      else if (WRAPPERS.has(scanner.name)) this.#readCells(row);
      else this.inlines.readOther(scanner, () => this.#readCells(row));
    }
  }

  #readCell(row: DraftRow): void {
    const { story } = this;
    const conditions = row.table.conditions.size > 0 ? this.#conditionsAt(row) : "";
    let format!: CellFormat;
    const blocks = this.readCell(`${row.location}, cell ${row.cells.length + 1}`, (markup) => {
      format = cellFormat(story.definitions, row.table, conditions, markup);
      story.tellAll(format.unknown);
      return format.place;
    });
    const left = row.cells.at(-1);
    if (row.column + format.span > MOST_COLUMNS) return story.tell(`a table of over ${MOST_COLUMNS} columns`);
    if (format.continuesLeft && left) left.cell.columnSpan += format.span;
    else {
      const cell = { column: row.column, columnSpan: format.span, rowSpan: 1, style: format.style, blocks };
      const won = { top: undefined, right: undefined, bottom: undefined, left: undefined };
      row.cells.push({ cell, format, lastFormat: format, won });
    }
    row.column += format.span;
  }

  /** The conditional formats of the next cell, weakest first. */
  #conditionsAt({ table, format, cells, isLast }: DraftRow): string {
    const { conditions, rowsInBand, columnsInBand } = table;
    const index = this.#rows.length;
    const isTop = conditions.has("firstRow") && (index === 0 || (format.isHeading && index === this.#headings));
    const isLeft = conditions.has("firstCol") && cells.length === 0;
    const isRight = conditions.has("lastCol") && this.scanner.isLastIn("w:tr");
    const bandRow = index - (conditions.has("firstRow") ? Math.max(1, this.#headings) : 0);
    const bandColumn = cells.length - (conditions.has("firstCol") ? 1 : 0);
    const applying = [
      !isLeft && !isRight && (Math.floor(bandColumn / columnsInBand) % 2 ? "band2Vert" : "band1Vert"),
      !isTop && !isLast && (Math.floor(bandRow / rowsInBand) % 2 ? "band2Horz" : "band1Horz"),
      isLeft && "firstCol",
      isRight && "lastCol",
      isTop && "firstRow",
      isLast && "lastRow",
      isTop && (isLeft ? "nwCell" : isRight && "neCell"),
      isLast && (isLeft ? "swCell" : isRight && "seCell"),
    ];
    return applying.filter((name) => name && conditions.has(name)).join(" ");
  }

  #addRow(row: DraftRow): void {
    const { story } = this;
    const { table, format } = row;
    story.location = row.location;
    story.tellAll(table.unknown);
    story.tellAll(format.unknown);
    this.#first ??= row;
    if (!standAlike(row, this.#first)) story.tell("a table whose rows are aligned or indented differently");
    if (row.cells.every((draft) => draft.format.hidesMark && isEmpty(draft)))
      for (const { cell } of row.cells) cell.blocks = [];

    const above = this.#drafts.at(-1);
    const cells: Row["cells"] = [];
    const drafts = row.cells.map((draft) => {
      const merged = draft.format.continuesAbove && above?.find((other) => sameColumns(other, draft));
      if (merged) {
        merged.cell.rowSpan++;
        merged.lastFormat = draft.format;
      } else cells.push(draft.cell);
      return merged || draft;
    });
    const { height, isHeightExact, maySplit, isHeading } = format;
    if (isHeading && this.#headings === this.#rows.length) this.#headings++;
    this.#drafts.push(drafts);
    this.#rows.push({ cells, height, isHeightExact, maySplit, isHeading });
  }
}

function isEmpty({ cell: { blocks } }: DraftCell): boolean {
  return blocks.length <= 1 && blocks.every((block) => block.type === "paragraph" && block.inlines.length === 0);
}

function sameColumns({ cell: one }: DraftCell, { cell: other }: DraftCell): boolean {
  return one.column === other.column && one.columnSpan === other.columnSpan;
}

function standAlike(one: DraftRow, other: DraftRow): boolean {
  const align = one.format.align ?? one.table.align;
  if (align !== (other.format.align ?? other.table.align)) return false;
  return align !== "left" || Math.abs(one.table.indent - other.table.indent) < 1;
}

function movedLeft(placement: Placement, by: number): Placement {
  return typeof placement.x === "number" ? { ...placement, x: placement.x - by } : placement;
}
