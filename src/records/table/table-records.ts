import type { ReaderContext, RecordReader } from "../record-file.js";
import { cellText, filledCells, type Row } from "./cell.js";
import { HeaderReader, type Table } from "./header.js";
import { RowGrouper } from "./row-grouper.js";
import { levelOf } from "./row-groups.js";
import { closeGaps, layoutOf, RowReader } from "./row-reader.js";
import { RowSieve } from "./row-sieve.js";

/** What reads the rows below one header. */
interface Section {
  table: Table;
  sieve: RowSieve;
  grouper: RowGrouper;
  reader: RowReader;
}

/** `rows` yields only rows that hold something. */
export function tableRecords(
  format: "CSV" | "XLSX",
  given: Table,
  rows: () => AsyncIterable<Row>,
  context: ReaderContext,
): RecordReader {
  const first = { ...given, columns: closeGaps(given.columns) };
  const headers = new HeaderReader(context);
  const open = (table: Table): Section => {
    const level = levelOf(table.columns);
    const reader = new RowReader(level, table, table === first, context);
    return { table, reader, sieve: new RowSieve(table, context), grouper: new RowGrouper(level, table, context) };
  };
  return {
    format,
    single: false,
    layout: layoutOf(first.columns),
    async *read() {
      let section = open(first);
      for await (const row of rows()) {
        if (row.number <= first.header.number || repeatsHeader(row, section.table)) continue;
        const header = headers.asLaterHeader(row);
        let record;
        if (header) record = section.grouper.finish();
        else if (section.sieve.passes(row)) record = section.grouper.add(row);
        if (record) yield section.reader.read(record);
        if (header) section = open({ ...first, header: row, columns: closeGaps(headers.columns(header, first.at)) });
        else checkLoneHeading(row, section.table, context);
      }
      const last = section.grouper.finish();
      if (last) yield section.reader.read(last);
    },
  };
}

/** Exports that were joined, or printed page by page, repeat their header. */
function repeatsHeader({ cells }: Row, { header, columns }: Table): boolean {
  const repeats = (index: number): boolean => (cells[index] ?? "") === cellText(header.cells[index]);
  if (columns.length > 1) return columns.every(({ index }) => repeats(index));
  return filledCells(header).length > 1 && [...header.cells.keys()].every(repeats);
}

/** In a table of one column, a repeated heading cannot be told from a value. */
function checkLoneHeading(row: Row, { header, columns, at }: Table, { warnings }: ReaderContext): void {
  if (columns.length !== 1 || row.cells[columns[0]!.index] !== header.cells[columns[0]!.index]) return;
  const message = "The row repeats the heading, but is read as data. If it is none, delete the row.";
  warnings.add({ code: "DOUBTFUL_RECORD", message, location: at(row.number) });
}
