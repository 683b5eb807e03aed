import type { ReactNode } from "react";
import type { ColumnMapping, Field } from "../api/types.js";
import { SelectField } from "../ui/labelled.js";
import { ColumnMapper } from "./column-mapper.js";
import type { TablePlace, TableState } from "./use-table.js";

interface TableFieldsProps extends Omit<TableState, "isLoading"> {
  fields: readonly Field[];
  place: TablePlace;
  onPlace: (place: TablePlace) => void;
  onMapping: (mapping: ColumnMapping) => void;
}

/** How a spreadsheet is read: its sheet, its header row and the field of each column. */
export function TableFields({ fields, sheets, table, error, place, onPlace, onMapping }: TableFieldsProps): ReactNode {
  // Starting the batch says why a file cannot be read at all.
  if (!table && sheets.length < 2) return null;
  const foundSheet = place.sheet || !table ? "Automatic" : `Automatic: ${table.sheet}`;
  const foundRow = place.headerRow ? "Automatic" : `Automatic: row ${table?.headerRow}`;
  const rows = table?.rows.map(({ number, text }) => [String(number), `Row ${number}: ${text}`] as const) ?? [];

  function chooseRow(row: string): void {
    // A row is one of the sheet that is shown, so choosing it settles the sheet too.
    onPlace(row ? { sheet: table?.sheet ?? undefined, headerRow: Number(row) } : { sheet: place.sheet });
  }

  return (
    <>
      <div className="pair">
        {sheets.length > 1 && (
          <SelectField
            label="Sheet"
            problems={error ? [error.message] : []}
            value={place.sheet ?? ""}
            options={[["", foundSheet], ...sheets.map((sheet) => [sheet, sheet] as const)]}
            onChange={(sheet) => onPlace({ sheet: sheet || undefined })}
          />
        )}
        {table && (
          <SelectField
            label="Header row"
            value={String(place.headerRow ?? "")}
            options={[["", foundRow], ...rows]}
            onChange={chooseRow}
          />
        )}
      </div>
      {table && (
        <details className="columns" open={table.needsMapping}>
          <summary>{table.needsMapping ? "Say which field each column holds" : "Every heading names a field"}</summary>
          <ColumnMapper fields={fields} columns={table.columns} onChange={onMapping} />
        </details>
      )}
    </>
  );
}
