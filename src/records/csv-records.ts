import { Readable } from "node:stream";
import { CsvError, parse, type Options } from "csv-parse";
import { parse as parseAll } from "csv-parse/sync";
import { limitExceeded } from "../errors/limits.js";
import { quote } from "../fields/quote.js";
import { LAST_COLUMN } from "../package/spreadsheet/area.js";
import { unreadable, type ReaderContext, type RecordReader } from "./record-file.js";
import type { RecordLimits } from "./record-limits.js";
import { isBlankCell, type Cell, type Row } from "./table/cell.js";
import { columnName, HeaderReader, type Header } from "./table/header.js";
import { outlineTable } from "./table/outline.js";
import { tableRecords } from "./table/table-records.js";
import type { Text } from "./text/open-text.js";
import { Doubt } from "./typing.js";

/** The first is for a file of one column, whose values may hold any of the others. */
const SEPARATORS = ["\x1f", ",", ";", "\t", "|", "，"];
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*(?:\r\n?|\n)/i;

const dialect = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: ["\r\n", "\n", "\r"],
  // A quote inside a bare value, as in 5" nails, is text.
  relax_quotes: true,
  relax_column_count: true,
  ltrim: true,
  raw: true,
  ignore_last_delimiters: LAST_COLUMN,
});

interface Parsed {
  record: string[];
  raw: string;
}

export function openCsv(text: Text, context: ReaderContext): RecordReader {
  const [separatorLine = "", declared] = SEPARATOR_LINE.exec(text.head) ?? [];
  const head = text.head.slice(separatorLine.length);
  const headers = new HeaderReader(context);
  const guesses = (declared ? [declared] : SEPARATORS).flatMap((separator) => {
    const rows = firstRows(head, separator, headers.window);
    const header = headers.find(rows);
    return header ? [{ separator, header, rows }] : [];
  });
  const rank = ({ matches, row }: Header): number => matches * (LAST_COLUMN + 1) + row.cells.length;
  const best = guesses.find(({ header }) => guesses.every((other) => rank(other.header) <= rank(header)));
  if (!best) throw head.includes('"') && !context.headerRow ? unclosedQuote(1) : headers.noTable();

  const { separator, header, rows } = best;
  context.onTable?.(outlineTable(rows, header.row, headers));
  const at = (row: number): string => `row ${row}`;
  const table = { header: header.row, columns: headers.columns(header, at), at, separator };
  headers.checkTitles(rows, header, at);
  return tableRecords("CSV", table, () => readRows(text, separatorLine.length, separator, context.limits), context);
}

function firstRows(head: string, separator: string, count: number): Row[] {
  const rows: Row[] = [];
  let number = 0;
  const collect = (parsed: unknown): undefined => {
    const row = rows.length < count && toRow(parsed as Parsed, ++number);
    if (row) rows.push(row);
  };
  try {
    parseAll(head, { ...dialect(separator), on_record: collect, to: count * 10 });
  } catch {
    // The head may end inside a quoted value. A real fault is reported when the records are read.
  }
  return rows;
}

async function* readRows(text: Text, skipped: number, separator: string, limits: RecordLimits): AsyncGenerator<Row> {
  async function* chunks(): AsyncGenerator<string> {
    for await (const chunk of text.chunks()) {
      yield chunk.slice(skipped);
      skipped = 0;
    }
  }
  const input = Readable.from(chunks(), { highWaterMark: 1 });
  const parser = parse({ ...dialect(separator), max_record_size: limits.recordBytes });
  input.on("error", (error) => parser.destroy(error)).pipe(parser);
  let number = 0;
  try {
    for await (const parsed of parser) {
      const row = toRow(parsed, ++number);
      if (row) yield row;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = parser.info.records + 1;
    if (error.code === "CSV_MAX_RECORD_SIZE") throw limitExceeded(limits, "recordBytes", `Row ${row} is too large`);
    throw unclosedQuote(row, Number(error.index ?? 0));
  } finally {
    input.destroy();
  }
}

function unclosedQuote(row: number, column = 0): Error {
  const message = 'The quote that opens this value is never closed. Write a quote inside a value as "".';
  return unreadable("MALFORMED_FILE", message, `row ${row}, ${columnName(column)}`);
}

function toRow({ record, raw }: Parsed, number: number): Row | undefined {
  const cells = record.map((value) => toCell(value, raw));
  return cells.every(isBlankCell) ? undefined : { number, cells };
}

function toCell(value: string, raw: string): Cell {
  const text = value.trim();
  if (value.startsWith('"') && !raw.includes(`"${value.replaceAll('"', '""')}"`)) {
    // The parser hands back the quotes of a value that goes on after them.
    if (/^".*"$/s.test(text) && raw.includes(`"${text.slice(1, -1).replaceAll('"', '""')}"`))
      return text.slice(1, -1).trim();
    return new Doubt(
      `The quotes in ${quote(text)} do not pair up. Write a quote inside a value as "".`,
      "MALFORMED_FILE",
    );
  }
  // Both ="007" and '007 keep a spreadsheet from dropping the zeros.
  return /^[=']/.test(text) ? text.replace(/^="([^"]*)"$|^'(\d+)$/, "$1$2") : text;
}
