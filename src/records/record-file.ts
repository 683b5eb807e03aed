import { DocgateError, type Problem } from "../errors/docgate-error.js";
import type { DecimalSigns, NumberLocale } from "../fields/decimal-signs.js";
import type { FieldNode } from "../fields/field-tree.js";
import type { FileWarnings } from "./file-warnings.js";
import type { Layout, RecordPlace } from "./place.js";
import type { RecordLimits } from "./record-limits.js";

/** Plain JSON throughout, so that it can be stored and validated elsewhere. */
export interface DataRecord {
  /** From 0. */
  index: number;
  /** To be validated with the locale that it was read with. */
  data: unknown;
  /** Values that could not be read, and that `data` therefore lacks. */
  problems: Problem[];
  place: RecordPlace;
}

/** Each iteration reads the file afresh. */
export interface RecordFile extends AsyncIterable<DataRecord> {
  format: "JSON" | "JSON_LINES" | "XML" | "CSV" | "XLSX";
  /** True when the file is the data of one document, rather than a list of records. */
  single: boolean;
  layout: Layout;
  /** What was accepted, but may not have been meant so. Complete once the file has been iterated to its end. */
  warnings: readonly Problem[];
}

export type ReadRecord = Omit<DataRecord, "index">;

/** What the reader of one format provides. */
export interface RecordReader extends Pick<RecordFile, "format" | "single" | "layout"> {
  read(): AsyncIterable<ReadRecord> | Iterable<ReadRecord>;
}

/** The field of a table's column. Without a path it has none. */
export interface ColumnMapping {
  heading: string;
  /** Its letters, such as `C`. Without them, every column with the heading is meant. */
  column?: string | null;
  path?: string | null;
}

/** What a caller says of a table, in place of what its reader would find. */
export interface TableChoices {
  /** Of any text file. Default: inferred from the file. */
  encoding?: string;
  sheet?: string;
  /** From 1, as a spreadsheet numbers its rows. */
  headerRow?: number;
  /** Overrule what the headings say. */
  columns?: readonly ColumnMapping[];
}

/** What a person needs to see of a table to make those choices. */
export interface TableOutline {
  /** The visible sheets. A text file has none. */
  sheets: string[];
  sheet?: string;
  headerRow: number;
  /** The first rows that hold something. */
  rows: { number: number; text: string }[];
  columns: (ColumnMapping & { column: string; example?: string })[];
}

export interface HeaderOptions extends TableChoices {
  /** Hears of a table before its headings are judged. */
  onTable?: (outline: TableOutline) => void;
}

export interface ReaderContext extends NumberLocale, HeaderOptions {
  /** The fields of all locale variants. */
  tree: FieldNode[];
  ignoreUnknown: boolean;
  limits: RecordLimits;
  signs: DecimalSigns;
  warnings: FileWarnings;
}

/** A fault that ends the reading of the whole file. */
export function unreadable(code: string, message: string, location?: string): DocgateError {
  return DocgateError.fromProblems("INVALID_DATA", [{ code, message, ...(location && { location }) }]);
}

/** `what` follows "The file is". */
export function unsupported(what: string, advice = "Save the records as .xlsx, CSV, JSON or XML."): DocgateError {
  return new DocgateError("UNSUPPORTED_FORMAT", `The file is ${what}. ${advice}`);
}

export function noRecords(): DocgateError {
  return unreadable("NO_RECORDS", "The file holds no records.");
}
