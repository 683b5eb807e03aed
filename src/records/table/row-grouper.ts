import { createHash } from "node:crypto";
import { limitExceeded } from "../../errors/limits.js";
import type { ReaderContext } from "../record-file.js";
import { cellText, isBlankCell, type Row } from "./cell.js";
import { columnName, type Column, type Table } from "./header.js";
import { cellKey, continues, differing, hasItems, type Level } from "./row-groups.js";

const IDENTIFIER = /(^|[^a-z])(id|no|nr|number|invoice|order|ref)$|[a-z](Id|ID|No|Nr|Number)$|[nN]ummer$|号$/;
/** About what a cell takes in memory beside its text. */
const CELL_BYTES = 50;

/** Gathers the neighbouring rows that make one record, and tells where that may have gone wrong. */
export class RowGrouper {
  private rows: Row[] = [];
  /** The first of `rows`, with what later ones have filled in. */
  private head: Row | undefined;
  private bytes = 0;
  /** The first row of each record so far, by a digest of its keys. */
  private readonly starts = new Map<string, number>();
  private readonly identifiers: Column[];
  private readonly ignored: number[];

  constructor(
    private readonly level: Level,
    private readonly table: Table,
    private readonly context: ReaderContext,
  ) {
    this.identifiers = level.keys.filter(({ node }) => IDENTIFIER.test(node.name));
    const read = new Set(table.columns.map(({ index }) => index));
    this.ignored = table.header.cells.flatMap((cell, index) => (isBlankCell(cell) || read.has(index) ? [] : index));
  }

  /** Returns the rows of a record once it is known to be whole. */
  add(row: Row): Row[] | undefined {
    if (!hasItems(this.level)) return [row];
    const finished = this.joins(row) ? undefined : this.begin(row);
    this.rows.push(row);
    this.bytes += row.cells.reduce((sum: number, cell) => sum + CELL_BYTES + cellKey(cell).length, 0);
    const { limits } = this.context;
    if (this.rows.length > 1 && this.bytes > limits.recordBytes) {
      const start = this.table.at(this.head!.number);
      throw limitExceeded(limits, "recordBytes", `The record that starts in ${start} is too large`);
    }
    return finished;
  }

  finish(): Row[] | undefined {
    const { rows } = this;
    [this.rows, this.head, this.bytes] = [[], undefined, 0];
    return rows.length > 0 ? rows : undefined;
  }

  private joins(row: Row): boolean {
    const { head } = this;
    if (!head || !(continues(this.level, head, row) || this.fillsIn(head, row))) return false;
    const index = this.ignored.find(
      (each) => !isBlankCell(row.cells[each]) && cellKey(row.cells[each]) !== cellKey(head.cells[each]),
    );
    if (index !== undefined) {
      const column = columnName(index, cellText(this.table.header.cells[index]));
      const advice = "If that column tells records apart, use it in the template or the file name.";
      this.warn(
        "JOINED_ROWS",
        row,
        `The row joins row ${head.number}, although the ignored ${column} differs. ${advice}`,
      );
    }
    return true;
  }

  /** A value such as a remark may stand in a later row of its record only. */
  private fillsIn(head: Row, row: Row): boolean {
    const added = differing(this.level.keys, head, row);
    const isBlankInHead = ({ index }: Column): boolean => isBlankCell(head.cells[index]);
    if (!added.every(isBlankInHead) || this.level.keys.every(isBlankInHead)) return false;
    const filled = { ...head, cells: head.cells.slice() };
    for (const { index } of added) filled.cells[index] = row.cells[index];
    if (!continues(this.level, filled, row)) return false;
    this.head = filled;
    const advice =
      "If they are one record, put the value in its first row; if not, add a column that tells them apart.";
    this.warn("JOINED_ROWS", row, `The row joins row ${head.number}, which leaves ${added[0]!.name} blank. ${advice}`);
    return true;
  }

  private begin(row: Row): Row[] | undefined {
    if (this.level.lists.length > 0) this.checkSplit(row);
    const finished = this.finish();
    this.head = row;
    return finished;
  }

  private checkSplit(row: Row): void {
    const { head, identifiers } = this;
    const keys = JSON.stringify(this.level.keys.map(({ index }) => cellKey(row.cells[index])));
    const digest = createHash("sha1").update(keys).digest("base64");
    const earlier = this.starts.get(digest);
    this.starts.set(digest, row.number);
    if (earlier !== undefined) {
      const advice = "If they are one record, put its rows together, each with an item.";
      return this.warn("SPLIT_RECORD", row, `The row agrees with row ${earlier}, but starts another record. ${advice}`);
    }
    if (!head || identifiers.every(({ index }) => isBlankCell(head.cells[index]))) return;
    const changed = differing(this.level.keys, head, row).filter(({ index }) => !isBlankCell(row.cells[index]));
    if (changed.length === 0 || changed.some((column) => identifiers.includes(column))) return;
    const cause = `${changed[0]!.name} differs from row ${head.number}, although ${identifiers[0]!.name} does not`;
    this.warn("SPLIT_RECORD", row, `The row starts another record, since ${cause}. If they are one, make them agree.`);
  }

  /** One warning stands for all of a file's rows that are joined, since they mostly share their cause. */
  private warn(code: string, row: Row, message: string): void {
    const location = this.table.at(row.number);
    this.context.warnings.add(
      { code, message, location },
      code === "JOINED_ROWS" ? message.replace(/\d+/, "") : location,
    );
  }
}
