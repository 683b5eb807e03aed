import { shorten } from "../../fields/quote.js";
import { lettersOf } from "../../package/spreadsheet/area.js";
import type { TableOutline } from "../record-file.js";
import { cellText, filledCells, type Row } from "./cell.js";
import type { HeaderReader } from "./header.js";

const CELLS_SHOWN = 6;

/** `rows` are those among which the header was looked for. */
export function outlineTable(rows: readonly Row[], header: Row, headers: HeaderReader): TableOutline {
  const below = rows.filter(({ number }) => number > header.number);
  const columns = header.cells.flatMap((cell, index) => {
    const heading = cellText(cell);
    if (heading === "") return [];
    const example = below.map(({ cells }) => cellText(cells[index])).find(Boolean);
    const path = headers.pathOfColumn(heading, index);
    return { heading, column: lettersOf(index + 1), path, example: example && shorten(example) };
  });
  const shown = rows.map((row) => ({ number: row.number, text: startOf(row) }));
  return { sheets: [], headerRow: header.number, rows: shown, columns };
}

function startOf(row: Row): string {
  const texts = filledCells(row)
    .slice(0, CELLS_SHOWN)
    .map((cell) => cellText(cell));
  return shorten(texts.join(", "));
}
