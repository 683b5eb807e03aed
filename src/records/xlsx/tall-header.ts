import { cellText, type Row } from "../table/cell.js";
import type { Header, HeaderReader } from "../table/header.js";
import type { Merges } from "./sheet-rows.js";

/** A header is as tall as its merged cells. Its rows become one, which has the number of the last. */
export function tallHeader(
  found: Header,
  rows: readonly Row[],
  merges: Merges,
  headers: HeaderReader,
): { header: Header; firstRow: number } {
  const { number } = found.row;
  let [firstRow, lastRow] = [number, number];
  for (const row of rows.filter((each) => each.number <= number)) {
    for (const merge of merges.get(row.number) ?? []) {
      // A label or logo beside the table may be merged all the way down.
      if (merge.lastRow < number || !headers.namesField(cellText(row.cells[merge.column]), merge.column)) continue;
      firstRow = Math.min(firstRow, row.number);
      lastRow = Math.max(lastRow, merge.lastRow);
    }
  }
  if (firstRow === lastRow) return { header: found, firstRow };

  const own = rows.filter((row) => row.number >= firstRow && row.number <= lastRow);
  const cells: string[] = [];
  let group = "";
  for (let index = 0; own.some((row) => index < row.cells.length); index++) {
    const texts = own.map((row) => cellText(row.cells[index]));
    // A heading that spans several columns stands in the first of them.
    group = texts[0] || group;
    const lower = texts.slice(1).filter(Boolean);
    const readings = [...lower.map((text) => `${group}.${text}`), ...lower.toReversed(), texts[0]!];
    cells.push(readings.find((text) => headers.namesField(text, index)) ?? texts.filter(Boolean).join(" "));
  }
  return { header: headers.rate({ number: lastRow, cells }), firstRow };
}
