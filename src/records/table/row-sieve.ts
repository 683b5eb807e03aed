import { quote } from "../../fields/quote.js";
import type { ReaderContext } from "../record-file.js";
import { cellText, filledCells, isBlankCell, type Row } from "./cell.js";
import type { Table } from "./header.js";
import { Totals } from "./totals.js";

/** What database clients print below their header, and below their rows. */
const RULE = /^:?[-=+]{3,}:?$/;
const ROW_COUNT = /^\(\d+ rows?( affected)?\)$|^\d+ rows? selected\.?$/i;
/** A unit or a hint below a heading. */
const HINT = /^(\(.*\p{L}.*\)|\[[^"\d]+\]|（.+）|required|optional)$/iu;
const FOOTER = /^(#|\*|page \d|(exported|generated|printed|created)\b|(source|notes?):|end of )/i;

const shown = (row: Row): string =>
  quote(
    filledCells(row)
      .map((cell) => cellText(cell))
      .join(", "),
  );

/** Holds back the rows below a header that are no records, and tells of those that may not be. */
export class RowSieve {
  private readonly totals = new Totals();
  private previous: Row | undefined;
  private fewestCells = Infinity;

  constructor(
    private readonly table: Table,
    private readonly context: ReaderContext,
  ) {}

  passes(row: Row): boolean {
    if (row.isDeclaredTotal) return false;
    const cells = filledCells(row);
    const allMatch = (pattern: RegExp): boolean =>
      cells.every((cell) => typeof cell === "string" && pattern.test(cell));
    if ((!this.previous && allMatch(RULE)) || allMatch(ROW_COUNT)) return false;
    if (!this.previous && allMatch(HINT)) {
      if (this.table.columns.length > 1) return this.skip(row, "hints below the header");
      this.doubt(row, "a hint below the header");
    }
    const verdict = this.totals.judge(row);
    if (verdict === "total") return this.skip(row, "totals of the rows above");
    if (verdict === "perhaps") this.doubt(row, "a row of totals");
    else if (this.isNote(row, cells.length, allMatch(FOOTER))) this.doubt(row, "a note");
    if (row.isHidden) {
      const message =
        "Hidden and filtered rows, of which this is the first, are records too. Delete those that are not.";
      this.context.warnings.add({ code: "HIDDEN_ROWS", message, location: this.table.at(row.number) }, "");
    }
    this.previous = row;
    return true;
  }

  private isNote(row: Row, filled: number, readsLikeOne: boolean): boolean {
    const { columns, header } = this.table;
    if (columns.length > 0 && columns.every(({ index }) => isBlankCell(row.cells[index]))) return true;
    if (filled > 1 || filledCells(header).length === 1) {
      this.fewestCells = Math.min(this.fewestCells, filled);
      return false;
    }
    const standsApart = this.previous !== undefined && row.number > this.previous.number + 1;
    const isCutShort = this.table.separator !== undefined && row.cells.length === 1 && header.cells.length > 2;
    return readsLikeOne || (this.fewestCells > 1 && (standsApart || isCutShort));
  }

  private skip(row: Row, what: string): false {
    const message = `${shown(row)} is taken for ${what}, and gets no document. If it is no record, delete the row.`;
    this.context.warnings.add({ code: "SKIPPED_ROW", message, location: this.table.at(row.number) });
    return false;
  }

  private doubt(row: Row, what: string): void {
    const message = `${shown(row)} looks like ${what}, but is read as data. If it is none, delete the row.`;
    this.context.warnings.add({ code: "DOUBTFUL_RECORD", message, location: this.table.at(row.number) });
  }
}
