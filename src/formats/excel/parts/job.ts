import type { Picture } from "../../../pictures/picture.js";
import type { Size } from "../../writers/picture-size.js";
import type { FilledSheet } from "../filled/filled-sheet.js";
import type { FilledTable } from "../filled/filled-tables.js";
import type { FilledWorkbook } from "../filled/filled-workbook.js";
import type { Origin } from "../filled/resolve.js";
import type { Turn } from "../template/axis.js";

/** What is being written: a part of one document, and the copy of a sheet, table or drawing that it belongs to. */
export interface Job extends Origin {
  workbook: FilledWorkbook;
  part: JobPart;
  table?: FilledTable;
  columnTurn?: Turn;
  /** Counts the copies of a drawing or a rule from 0. */
  copy?: number;
  /** Is told of each cell that a chart shows and whose result is not known. */
  onUnknown?: (sheet: FilledSheet, row: number, column: number) => void;
  /** Of the anchor whose picture is being written. */
  frame?: Size;
}

/** What the writer of a part can ask of the document's package. */
export interface JobPart {
  /** For the ids of the copies in it. */
  counter: number;
  /** Brings the target of one of the template's relationships into the document, and returns its id there. */
  follow(id: string, job: Job): string;
  /** `kind` is the end of a relationship's type, such as `hyperlink`. */
  relate(kind: string, target: string, external: boolean): string;
  /** With `pixels`, the picture is stored at that width. */
  embed(picture: Picture, pixels?: number): string;
  relationshipType(kind: string): string;
  /** Fails when the document would be too large with so many bytes of this part. */
  checkSize(bytes: number): void;
}
