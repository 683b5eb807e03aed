import { areasOf, covers, type Lines } from "../../../package/spreadsheet/area.js";
import { encodeString } from "../../../package/spreadsheet/string-escapes.js";
import { escapeText } from "../../../package/xml/escape.js";
import { child, textOf, type XmlElement } from "../../../package/xml/tree.js";
import { formulaText, targetText } from "../filled/formula-text.js";
import { meantSheets, targetOf, type Target } from "../filled/resolve.js";
import { readFormula, type Formula, type RangeReference } from "../sheetml/formula.js";
import type { CellValue } from "../sheetml/read-rows.js";
import { shownText } from "../sheetml/shown-text.js";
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

/** A cell's value, with its number format unless that is General. */
interface Point {
  value: CellValue;
  format: string | undefined;
}

function pointsOf({ grid, area, height, width, usedHeight }: Target, job: Job, styles: CellStyles): Point[][] {
  const valueAt = (down: number, across: number): Point => {
    const [row, column] = [area.rows.first + down, area.columns.first + across];
    const value = job.workbook.calculation.valueOf(grid, row, column);
    if (typeof value !== "symbol") return { value, format: styles.codeOf(grid.cellAt(row, column)) };
    job.onUnknown?.(grid, row, column);
    return { value: undefined, format: undefined };
  };
  const isWhole = area.rows.last === grid.rows.size;
  return Array.from({ length: isWhole ? usedHeight : height }, (_, row) =>
    Array.from({ length: width }, (_, column) => valueAt(row, column)),
  );
}

/** Among texts, a number has no format of its own, so a date must be written out. */
function labelOf({ value, format }: Point, { workbook }: Job): string | undefined {
  if (typeof value === "number" && format)
    return shownText(value, format, workbook.template.is1904, workbook.reader.locale);
  if (typeof value === "object") return value.code;
  return typeof value === "boolean" ? String(value).toUpperCase() : value?.toString();
}

function pointsXml(texts: readonly (string | undefined)[]): string {
  const points = texts.map((text, index) =>
    text === undefined ? "" : `<c:pt idx="${index}"><c:v>${escapeText(encodeString(text))}</c:v></c:pt>`,
  );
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
    const rows = parts.flatMap(({ target }) => pointsOf(target, job, styles));
    const labelsOf = (points: Point[]): (string | undefined)[] => points.map((point) => labelOf(point, job));
    if (node.name === "c:multiLvlStrRef") return levelsXml(f, rows.map(labelsOf), ranges[0]!, node);
    const points = rows.flat();
    if (role === "name" || role === "title")
      return textsXml(f, [labelsOf(points).filter(Boolean).join(" ") || undefined]);
    const first = points.find(({ value }) => typeof value === "number");
    const holdsNumbers = first !== undefined && !points.some(({ value }) => typeof value === "string");
    if (role === "values" ? node.name !== "c:numRef" : !holdsNumbers) return textsXml(f, labelsOf(points));
    const format = escapeText((first ?? points[0])?.format ?? ownFormat);
    const numbers = points.map(({ value }) => (typeof value === "number" ? String(value) : undefined));
    return `<c:numRef>${f}<c:numCache><c:formatCode>${format}</c:formatCode><c:ptCount val="${points.length}"/>${pointsXml(numbers)}</c:numCache></c:numRef>`;
  };
}

function textsXml(f: string, texts: (string | undefined)[]): string {
  return `<c:strRef>${f}<c:strCache><c:ptCount val="${texts.length}"/>${pointsXml(texts)}</c:strCache></c:strRef>`;
}

/** The innermost level comes first. */
function levelsXml(f: string, rows: (string | undefined)[][], { columns }: RangeReference, node: XmlElement): string {
  const depth = child(node, "c:multiLvlStrCache")?.children.filter(
    (inner) => typeof inner === "object" && inner.name === "c:lvl",
  ).length;
  const runsDown = !depth || depth === columns.last - columns.first + 1;
  const levels = runsDown ? (rows[0] ?? []).map((_, column) => rows.map((row) => row[column])) : rows;
  const content = levels.toReversed().map((level) => `<c:lvl>${pointsXml(level)}</c:lvl>`);
  return `<c:multiLvlStrRef>${f}<c:multiLvlStrCache><c:ptCount val="${levels[0]?.length ?? 0}"/>${content.join("")}</c:multiLvlStrCache></c:multiLvlStrRef>`;
}
