import type { Template } from "../../engine/template.js";
import { openRecords, type RecordOptions } from "../../records/open-records.js";
import type { TableOutline } from "../../records/record-file.js";

/** A table's first rows and its headings, each with the field that it names by itself. None for JSON or XML. */
export async function readOutline(
  { fields }: Template,
  { file, ...options }: { file: Buffer } & Omit<RecordOptions, "fields" | "onTable">,
): Promise<TableOutline | undefined> {
  let found: TableOutline | undefined;
  const onTable = (outline: TableOutline): void => {
    found = outline;
  };
  try {
    await openRecords(file, { ...options, fields, onTable });
  } catch (error) {
    // A header that would be refused is the very one to map.
    if (!found) throw error;
  }
  return found;
}
