// LibreOffice takes time in the square of a table's cells. So the rows of a long table go into short tables, each in
// one borderless cell of the table itself, which keeps its place on the page and its repeated headings.
import type { OfficePackage } from "../../../package/office-package.js";
import { contains } from "../../../package/xml/editing.js";
import { child, element, elementsOf, valueAt, type XmlElement } from "../../../package/xml/tree.js";
import { shading } from "../wordml/rich/run-properties.js";
import { isOn } from "../wordml/text-runs.js";

/** Below this, nesting saves no time. */
const MOST_CELLS = 4000;
/** Each short table starts a multiple of this after the first row, so that bands of 1, 2, 3 or 6 rows stay in step. */
const BANDS = 12;
const LEAST_ROWS = 2 * BANDS;
const SIDES = ["w:top", "w:left", "w:bottom", "w:right"];

/** What LibreOffice lays out otherwise in a nested table. */
const UNSAFE = new Set([
  ...["w:tbl", "w:tblpPr", "w:tblCellSpacing", "w:bidiVisual", "w:pageBreakBefore", "w:framePr"],
  ...["w:footnoteReference", "wp:anchor", "w:pict"],
]);
/** The properties that place a table. A short table fills its cell instead. */
const PLACING = new Set(["w:tblW", "w:jc", "w:tblInd"]);

/** A cell must end in a paragraph. This one takes no room. */
const NO_PARAGRAPH = element("w:p", {}, [
  element("w:pPr", {}, [
    element("w:snapToGrid", { "w:val": "0" }),
    element("w:spacing", { "w:before": "0", "w:after": "0", "w:line": "1", "w:lineRule": "exact" }),
  ]),
]);

/** A row of one cell that draws nothing. */
function bareRow(columns: number, rowProperties: XmlElement[], content: XmlElement[]): XmlElement {
  const properties = element("w:tcPr", {}, [
    element("w:gridSpan", { "w:val": String(columns) }),
    element(
      "w:tcBorders",
      {},
      SIDES.map((side) => element(side, { "w:val": "nil" })),
    ),
    shading("auto"),
    element(
      "w:tcMar",
      {},
      SIDES.map((side) => element(side, { "w:w": "0", "w:type": "dxa" })),
    ),
  ]);
  const cell = element("w:tc", {}, [properties, ...content, NO_PARAGRAPH]);
  return element("w:tr", {}, [element("w:trPr", {}, rowProperties), cell]);
}

/**
 * A row without height. It takes the borders and style of a first or last row, so that its neighbour stays an inner
 * one, and it lets the lines on either side of it fall on each other.
 */
function seam(columns: number, ...properties: XmlElement[]): XmlElement {
  return bareRow(columns, [element("w:trHeight", { "w:val": "1", "w:hRule": "exact" }), ...properties], []);
}

const isHeading = (row: XmlElement): boolean => isOn(child(row, "w:trPr", "w:tblHeader"));

function mayPart(upper: XmlElement, lower: XmlElement): boolean {
  const continuesMerge = contains(lower, (node) => node.name === "w:vMerge" && valueAt(node) !== "restart");
  return !continuesMerge && !contains(upper, (node) => node.name === "w:keepNext" && isOn(node));
}

/** The index of the first row of each short table. */
function startsOf(rows: readonly XmlElement[]): number[] {
  const headings = rows.findIndex((row) => !isHeading(row));
  const starts: number[] = [];
  for (let index = 1; headings >= 0 && index < rows.length; index += BANDS) {
    const isDue = index >= (starts.length === 0 ? headings : starts.at(-1)! + LEAST_ROWS);
    if (isDue && mayPart(rows[index - 1]!, rows[index]!)) starts.push(index);
  }
  return starts;
}

function nestRows(table: XmlElement): void {
  const [properties, grid] = [child(table, "w:tblPr"), child(table, "w:tblGrid")];
  const rows = elementsOf(table, "w:tr");
  const cells = rows.reduce((count, row) => count + elementsOf(row, "w:tc").length, 0);
  if (cells <= MOST_CELLS || !properties || !grid || elementsOf(table).length > rows.length + 2) return;
  if (contains(table, (node) => node !== table && UNSAFE.has(node.name))) return;

  const columns = elementsOf(grid).length;
  const filling = element("w:tblPr", {}, [
    ...elementsOf(properties).filter(({ name }) => !PLACING.has(name)),
    element("w:tblW", { "w:w": "5000", "w:type": "pct" }),
    element("w:jc", { "w:val": "center" }),
  ]);
  const edge = seam(columns);
  const starts = startsOf(rows);
  const holders = starts.map((start, index) => {
    const end = starts[index + 1];
    const own = [edge, ...rows.slice(start, end), ...(end === undefined ? [] : [edge])];
    return bareRow(columns, [], [element("w:tbl", {}, [filling, grid, ...own])]);
  });
  if (holders.length < 2) return;
  const kept = rows.slice(0, starts[0]);
  const repeats = kept.every(isHeading) ? [element("w:tblHeader")] : [];
  table.children = [properties, grid, ...kept, seam(columns, ...repeats), ...holders];
}

export function nestLongTables({ main }: OfficePackage): void {
  // Most documents are spared a parse.
  if (main.bytes.toString("latin1").split("</w:tc>", MOST_CELLS + 1).length <= MOST_CELLS) return;
  for (const table of elementsOf(child(main.edit(), "w:body"), "w:tbl")) nestRows(table);
}
