import { quote } from "../../fields/quote.js";
import { lettersOf } from "../../package/spreadsheet/area.js";
import { unreadable, type ColumnMapping } from "../record-file.js";

/** What a caller's mapping makes of headings. Of two entries for one column, the later counts. */
export class MappedHeadings {
  /** By heading, and then by the column's letters, which are empty for an entry that names none. */
  private readonly paths = new Map<string, Map<string, string>>();

  constructor(private readonly mappings: readonly ColumnMapping[] = []) {
    for (const { heading, column, path } of mappings) {
      const byColumn = this.paths.get(heading) ?? new Map<string, string>();
      byColumn.set(column?.toUpperCase() ?? "", path ?? "");
      this.paths.set(heading, byColumn);
    }
  }

  /** The heading that a column is read by. Empty for one that is mapped to nothing. */
  spelling(heading: string, index: number): string {
    const byColumn = this.paths.get(heading);
    return byColumn?.get(lettersOf(index + 1)) ?? byColumn?.get("") ?? heading;
  }

  /** A column that has moved would otherwise go to another field, or be left out. */
  refuseMoved(headings: readonly string[], at: string): void {
    const byColumn = new Map(headings.map((heading, index) => [lettersOf(index + 1), heading]));
    for (const { heading, column } of this.mappings) {
      if (!column || byColumn.get(column.toUpperCase()) === heading) continue;
      const message = `Column ${quote(column)} does not have the heading ${quote(heading)} that it is mapped by.`;
      throw unreadable("NO_HEADER", message, at);
    }
  }
}
