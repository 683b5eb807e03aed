import type { Template } from "../../engine/template.js";
import { openRecords } from "../../records/open-records.js";
import type { ColumnMapping } from "../../records/record-file.js";

/** A table's headings, each with the field that it names by itself. None for a file that is no table. */
export async function readColumns(
  { fields }: Template,
  { file, locale }: { file: Buffer; locale?: string },
): Promise<ColumnMapping[]> {
  let found: ColumnMapping[] | undefined;
  const onHeader = (columns: ColumnMapping[]): void => {
    found ??= columns;
  };
  try {
    await openRecords(file, { fields, locale, onHeader });
  } catch (error) {
    // A header that would be refused is the very one to map.
    if (!found) throw error;
  }
  return found ?? [];
}
