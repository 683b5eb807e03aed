import type { ColumnMapping, TableChoices } from "../records/record-file.js";
import { CliError } from "./cli-error.js";

export interface TableFlags {
  sheet?: string;
  headerRow?: string;
  column?: string[];
}

export function tableChoices({ sheet, headerRow, column }: TableFlags): TableChoices {
  return {
    sheet,
    headerRow: headerRow === undefined ? undefined : Number(headerRow),
    columns: column?.map(readMapping),
  };
}

function readMapping(text: string): ColumnMapping {
  // In a heading such as "VAT: rate", a space follows the colon.
  const [, column, heading, path] = /^(?:([A-Z]{1,3}):(?! ))?(.+)=([^=]*)$/s.exec(text) ?? [];
  if (!heading)
    throw new CliError(`--column ${text}: write it as in --column Client=customer or --column C:Name=contact.`);
  return { heading, column, path };
}
