import type { Problem } from "../../../errors/docgate-error.js";
import type { Area } from "../../../package/spreadsheet/area.js";
import { append } from "../../../package/xml/editing.js";
import { cleanTabName, tabNames } from "../sheetml/names.js";
import type { Sheet, Table, Workbook } from "../template/model.js";
import { NO_ROW, type SheetRecord } from "../template/recording.js";
import { Calculation } from "./calculation.js";
import { FilledSheet } from "./filled-sheet.js";
import { placeTables, type FilledTable } from "./filled-tables.js";
import { placeMerges } from "./merges.js";

/** Whom a document is made for. */
export interface Reader {
  locale: string;
  warn(warning: Problem): void;
}

/** One document: its sheets with their names, tables and merged cells, and the results of its formulas. */
export class FilledWorkbook {
  readonly sheets: FilledSheet[];
  readonly calculation: Calculation;
  readonly merges = new Map<FilledSheet, Area[]>();
  readonly #copies = new Map<Sheet, FilledSheet[]>();
  readonly #tables = new Map<Table, FilledTable[]>();

  constructor(
    readonly template: Workbook,
    records: readonly SheetRecord[],
    readonly reader: Reader,
  ) {
    this.calculation = new Calculation(this);
    this.sheets = records.map((record) => {
      const sheet = new FilledSheet(record, this.copiesOf(record.sheet).length, this.calculation);
      append(this.#copies, record.sheet, sheet);
      return sheet;
    });
    this.#nameSheets();
    if (template.tables.size > 0) {
      const names = template.names.map(({ name }) => name);
      for (const table of placeTables(this.sheets, [...template.tables.values()], names))
        append(this.#tables, table.template, table);
    }
    for (const sheet of this.sheets.filter(({ template }) => template.isDynamic))
      this.merges.set(sheet, placeMerges(sheet));
    this.calculation.allowFor(this.sheets);
  }

  copiesOf(sheet: Sheet): readonly FilledSheet[] {
    return this.#copies.get(sheet) ?? [];
  }

  copiesOfTable(table: Table): readonly FilledTable[] {
    return this.#tables.get(table) ?? [];
  }

  /** A name without markers is its sheet's before any other can take it. */
  #nameSheets(): void {
    const keepsName = ({ template, copy }: FilledSheet): boolean => template.nameSlot === undefined && copy === 0;
    if (this.sheets.every(keepsName)) return;
    const names = tabNames(this.sheets.filter(keepsName).map(({ name }) => name));
    for (const sheet of this.sheets.filter((one) => !keepsName(one))) {
      const { nameSlot } = sheet.template;
      sheet.name = names.take(
        nameSlot === undefined ? sheet.name : cleanTabName(String(sheet.record.valueAt(NO_ROW, nameSlot))),
      );
    }
  }
}
