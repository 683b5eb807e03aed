import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { fetchTable } from "../api/operations.js";
import type { ColumnMapping, RecordColumn, RecordTable, Template } from "../api/types.js";

/** A copy, since a page cannot open a file again after a reload. */
export interface ChosenFile {
  name: string;
  size: number;
  base64: string;
  at: string;
}

/** Where the person has said that the table stands. */
export interface TablePlace {
  sheet?: string;
  headerRow?: number;
}

export interface ShownTable extends RecordTable {
  /** False when every heading names a field of its own, and no choice overrules that. */
  needsMapping: boolean;
  /** What makes a batch read the table as it is shown. */
  reading: TablePlace & { columns: ColumnMapping[] };
}

/** Only a heading that stands twice is tied to its column, so that the others may move in the next file. */
export function mappingOf(columns: readonly RecordColumn[], own: RecordColumn): ColumnMapping {
  const { heading, column, path } = own;
  const hasTwin = columns.some((other) => other.heading === heading && other.column !== column);
  return { heading, column: hasTwin ? column : undefined, path };
}

function showTable(table: RecordTable, place: TablePlace, mapped: readonly ColumnMapping[]): ShownTable {
  const choices = table.columns.map((own) => {
    const { heading, column } = mappingOf(table.columns, own);
    return mapped.findLast((choice) => choice.heading === heading && choice.column === column);
  });
  const named = new Set(table.columns.map(({ path }) => path).filter(Boolean));
  // The server would not find a header again that names few fields by itself.
  const headerRow = place.headerRow ?? (named.size * 2 <= table.columns.length ? table.headerRow : undefined);
  return {
    ...table,
    columns: table.columns.map((column, index) => ({ ...column, path: (choices[index] ?? column).path ?? null })),
    needsMapping: named.size < table.columns.length || choices.some(Boolean),
    reading: { sheet: place.sheet, headerRow, columns: choices.filter((choice) => choice !== undefined) },
  };
}

interface TableRequest {
  file?: ChosenFile;
  locale?: string | null;
  place: TablePlace;
  mapped: readonly ColumnMapping[];
}

function useOutline(
  { name, version }: Template,
  { file, locale, place }: TableRequest,
): UseQueryResult<RecordTable | null> {
  return useQuery({
    queryKey: ["table", name, file?.at, version, locale, place],
    queryFn: () => fetchTable({ name, version, file: file!.base64, locale, ...place }),
    enabled: file !== undefined,
    staleTime: Infinity,
    // The menus keep the keyboard's focus while the same file is read another way.
    placeholderData: (previous, query) => (query?.queryKey[2] === file?.at ? previous : undefined),
  });
}

export interface TableState {
  sheets: string[];
  /** JSON and XML have none, and neither has an empty sheet. */
  table?: ShownTable;
  error: Error | null;
  isLoading: boolean;
}

/** The file's table with the person's choices. */
export function useTable(template: Template, request: TableRequest): TableState {
  const { data, error, isFetching } = useOutline(template, request);
  // The sheets stay on offer when the chosen one is empty.
  const sheets = useOutline(template, { ...request, place: {} }).data?.sheets ?? [];
  return {
    sheets,
    table: data ? showTable(data, request.place, request.mapped) : undefined,
    error,
    isLoading: isFetching,
  };
}
