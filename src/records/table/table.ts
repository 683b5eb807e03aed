import type { Row } from "./cell.js";
import type { Column } from "./header.js";

export interface Table {
  /** Of a header that is several rows tall, it has the number of the last. */
  header: Row;
  columns: Column[];
  /** The place of a row, such as `row 7`. */
  at(row: number): string;
  /** The separator of a text file. A workbook has none. */
  separator?: string;
}
