import { encodeString } from "../../../package/spreadsheet/string-escapes.js";
import { escapeText } from "../../../package/xml/escape.js";
import { child, textOf, type XmlElement } from "../../../package/xml/tree.js";
import { formulaText, targetText } from "../filled/formula-text.js";
import { meantSheets, targetOf, type Target } from "../filled/resolve.js";
import { areasOf, covers, type Lines } from "../../../package/spreadsheet/area.js";
import { readFormula, type Formula, type RangeReference } from "../sheetml/formula.js";
import type { CellValue } from "../sheetml/read-rows.js";
import type { Axis, Turn } from "../template/axis.js";
import type { CellStyles } from "../template/cell-styles.js";
import type { Job } from "./job.js";
import { WHOLE_RANGE } from "./range-rules.js";
import type { Writer } from "./xml-writer.js";

export type Role = "name" | "title" | "categories" | "values";

/** For cells that are all gone. A reference to a far blank cell would make LibreOffice run out of memory. */
const WITHOUT_CELLS: Record<Role, string> = {
  name: "<c:v/>",
  title: "<c:rich><a:bodyPr/><a:p/></c:rich>",
  categories: '<c:strLit><c:ptCount val="0"/></c:strLit>',
  values: '<c:numLit><c:ptCount val="0"/></c:numLit>',
};

/** The references of a chart's `c:f`, or none if it is not made of plain ranges. */
export function rangesOf(holder: XmlElement | undefined): RangeReference[] {
  const { references, between } = formulaOf(holder);
  const ranges = references.filter((one) => one.type === "range");
  return ranges.length === references.length && /^[(),\s]*$/.test(between.join("")) ? ranges : [];
}

export function formulaOf(holder: XmlElement | undefined): Formula {
  return readFormula(textOf(child(holder, "c:f") ?? ""), WHOLE_RANGE);
}

/** A chart or a series that a loop has copied takes its own turn's cells. */
function runsWithin(lines: Lines, axis: Axis, own: Turn | undefined): readonly Lines[] {
  let turn = own;
  while (turn?.loop && !covers(turn.loop, lines)) turn = turn.parent;
  return axis.runs(lines, turn?.loop && isOn(axis, turn) ? turn : axis.root);
}

function isOn(axis: Axis, turn: Turn): boolean {
  return turn.parent ? isOn(axis, turn.parent) : turn === axis.root;
}

function targetsOf(range: RangeReference, job: Job): Target[] {
  return meantSheets(range, job).flatMap((sheet) => {
    const areas = areasOf(
      runsWithin(range.rows, sheet.rows, job.rowTurn),
      runsWithin(range.columns, sheet.columns, job.columnTurn),
    );
    return areas.map((area) => targetOf(sheet, area));
  });
}

function valuesOf({ grid, area, height, width, usedHeight }: Target, { workbook }: Job): CellValue[][] {
  const valueAt = (row: number, column: number): CellValue => {
    const value = workbook.calculation.valueOf(grid, area.rows.first + row, area.columns.first + column);
    return typeof value === "symbol" ? undefined : value;
  };
  const isWhole = area.rows.last === grid.rows.size;
  return Array.from({ length: isWhole ? usedHeight : height }, (_, row) =>
    Array.from({ length: width }, (_, column) => valueAt(row, column)),
  );
}

function pointsXml(values: readonly CellValue[], isNumeric: boolean): string {
  const points = values.map((value, index) => {
    if (isNumeric ? typeof value !== "number" : value === undefined) return "";
    const text =
      typeof value === "object" ? value.code : typeof value === "boolean" ? String(value).toUpperCase() : String(value);
    return `<c:pt idx="${index}"><c:v>${escapeText(encodeString(text))}</c:v></c:pt>`;
  });
  return points.join("");
}

/**
 * Writes a `c:numRef`, `c:strRef` or `c:multiLvlStrRef` with the cells' new place and values. Office takes markers for
 * text, so in `categories` and x values the data decides between the first two.
 */
export function dataWriter(node: XmlElement, role: Role, styles: CellStyles): Writer | undefined {
  const formula = formulaOf(node);
  if (formula.references.length === 0) return undefined;
  const ranges = rangesOf(node);
  const ownFormat = textOf(child(node, "c:numCache", "c:formatCode") ?? "General");
  return (job) => {
    const parts = ranges.flatMap((range) =>
      targetsOf(range, job).map((target) => ({ target, text: targetText(target, range) })),
    );
    if (ranges.length > 0 && parts.length === 0) return WITHOUT_CELLS[role];
    // What a name stands for is Excel's to find out. The template's values would be stale.
    if (parts.length === 0) return `<${node.name}><c:f>${escapeText(formulaText(formula, job))}</c:f></${node.name}>`;
    const joined = parts.map(({ text }) => text).join(",");
    const f = `<c:f>${escapeText(parts.length > 1 ? `(${joined})` : joined)}</c:f>`;
    const rows = parts.flatMap(({ target }) => valuesOf(target, job));
    if (node.name === "c:multiLvlStrRef") return levelsXml(f, rows, ranges[0]!, node);
    const values =
      role === "name" || role === "title"
        ? [
            rows
              .flat()
              .filter((value) => value !== undefined)
              .join(" ") || undefined,
          ]
        : rows.flat();
    const count = `<c:ptCount val="${values.length}"/>`;
    const holdsNumbers =
      values.some((value) => typeof value === "number") && !values.some((value) => typeof value === "string");
    const isNumeric = role === "values" ? node.name === "c:numRef" : role === "categories" && holdsNumbers;
    if (!isNumeric) return `<c:strRef>${f}<c:strCache>${count}${pointsXml(values, false)}</c:strCache></c:strRef>`;
    const { grid, area } = parts[0]!.target;
    const format = styles.codeOf(grid.cellAt(area.rows.first, area.columns.first)) ?? ownFormat;
    return `<c:numRef>${f}<c:numCache><c:formatCode>${escapeText(format)}</c:formatCode>${count}${pointsXml(values, true)}</c:numCache></c:numRef>`;
  };
}

/** The innermost level comes first. */
function levelsXml(f: string, rows: CellValue[][], { columns }: RangeReference, node: XmlElement): string {
  const depth = child(node, "c:multiLvlStrCache")?.children.filter(
    (inner) => typeof inner === "object" && inner.name === "c:lvl",
  ).length;
  const runsDown = !depth || depth === columns.last - columns.first + 1;
  const levels = runsDown ? (rows[0] ?? []).map((_, column) => rows.map((row) => row[column])) : rows;
  const content = levels.toReversed().map((level) => `<c:lvl>${pointsXml(level, false)}</c:lvl>`);
  return `<c:multiLvlStrRef>${f}<c:multiLvlStrCache><c:ptCount val="${levels[0]?.length ?? 0}"/>${content.join("")}</c:multiLvlStrCache></c:multiLvlStrRef>`;
}
