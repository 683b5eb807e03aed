import { escapeText } from "../../../package/xml/escape.js";
import { FreshText, type TextPiece } from "../../../package/zip/fresh-text.js";

import type { FilledSheet } from "../filled/filled-sheet.js";
import { formulaText } from "../filled/formula-text.js";
import type { Origin } from "../filled/resolve.js";
import { addressOf, areaText, lettersOf, oneLine, parseArea, sizeOf } from "../sheetml/area.js";
import { CellError } from "../sheetml/read-rows.js";
import { encodeString, runsXml, textXml } from "../sheetml/strings.js";
import { cellLocation } from "../template/draft.js";
import { FormattedText, type Cell, type CellFormula, type Row } from "../template/model.js";
import { BLANK_ROW, tooLarge, type Recorded } from "../template/recording.js";
import type { Job } from "./output.js";
import { elementXml, type Changes } from "./xml-writer.js";

const LONGEST_FORMULA = 8192;

/** A cell of the template at one column of the document. */
interface Placed {
  cell: Cell;
  column: number;
  /** Up to the row's number, and from there to the end of the style. */
  start: string;
  middle: string;
  turn: number;
}

/** The sheet's part, with its rows between `head` and `tail`. Long text is compressed as it is written. */
export function writeRows(head: string, tail: string, job: Job): TextPiece[] {
  const sheet = job.sheet!;
  const text = new FreshText(true);
  const placements = new Map<Row, Placed[]>();
  const origin: Origin = { workbook: job.workbook, sheet, row: 0, column: 0 };
  text.append(head);
  for (let number = 1; number <= sheet.height; number++) {
    const row = sheet.rowAt(number);
    if (!row) continue;
    let placed = placements.get(row);
    if (!placed) placements.set(row, (placed = placeCells(row, sheet)));
    const values = sheet.record.values[number];
    const digits = String(number);
    let xml = `<row r="${digits}"${row.attributes}>`;
    for (const { cell, column, start, middle, turn } of placed) {
      let rest = cell.rest;
      if (sheet.replaced[column]?.has(number)) rest = valueXml(sheet.replaced[column].get(number));
      else if (values === BLANK_ROW || (job.workbook.template.isDynamic && cell.isFilledByArray)) rest = "/>";
      else if (cell.slot !== undefined) {
        const value = values?.[cell.slot];
        rest = valueXml(Array.isArray(value) ? value[turn] : value);
      } else if (cell.formula) {
        origin.row = number;
        origin.column = column;
        rest += formulaXml(cell.formula, origin);
      }
      xml += start + digits + middle + rest;
    }
    text.append(`${xml}</row>`);
    job.part.output.checkSize(0, text.length);
  }
  text.append(tail);
  return [...text.finish()];
}

function placeCells({ cells }: Row, { columns }: FilledSheet): Placed[] {
  const placed: Placed[] = [];
  const place = (cell: Cell, column: number): void =>
    void placed.push({
      cell,
      column,
      start: `<c r="${lettersOf(column)}`,
      middle: `"${cell.style}`,
      turn: columns.turnAt(column).index,
    });
  for (const cell of cells) {
    if (columns.plan.end === 0) place(cell, cell.column);
    else
      for (const { first, last } of columns.runs(oneLine(cell.column)))
        for (let column = first; column <= last; column++) place(cell, column);
  }
  return columns.plan.end === 0 ? placed : placed.sort((left, right) => left.column - right.column);
}

/** Text is always an inline string, so that it is never taken for a formula or a number. */
function valueXml(value: Recorded): string {
  if (typeof value === "string") return ` t="inlineStr"><is>${textXml(value)}</is></c>`;
  if (typeof value === "number") return `><v>${value}</v></c>`;
  if (typeof value === "boolean") return ` t="b"><v>${Number(value)}</v></c>`;
  return value instanceof FormattedText ? ` t="inlineStr"><is>${runsXml(value.runs)}</is></c>` : "/>";
}

function formulaXml({ formula, attributes }: CellFormula, origin: Origin): string {
  const { workbook, row, column } = origin;
  const sheet = origin.sheet!;
  const text = formulaText(formula, origin);
  if (text.length > LONGEST_FORMULA && workbook.template.isDynamic) {
    const location = cellLocation(sheet.template, sheet.rows.sourceOf(row), sheet.columns.sourceOf(column));
    const advice = "Sum all the rows of the list with SUMIF or SUBTOTAL instead.";
    throw tooLarge(
      { location },
      `With all the copies that it names, the formula is longer than Excel's 8,192 characters. ${advice}`,
    );
  }
  const escaped = /[&<>\r]/.test(text) ? escapeText(text) : text;
  const element = attributes ? elementXml("f", arrayAttributes(attributes, origin), escaped) : `<f>${escaped}</f>`;
  const result = workbook.calculation.valueOf(sheet, row, column);
  if (typeof result === "number") return `>${element}<v>${result}</v></c>`;
  if (typeof result === "string") return ` t="str">${element}<v>${escapeText(encodeString(result))}</v></c>`;
  if (typeof result === "boolean") return ` t="b">${element}<v>${Number(result)}</v></c>`;
  if (result instanceof CellError) return ` t="e">${element}<v>${escapeText(result.code)}</v></c>`;
  return `>${element}</c>`;
}

/** An array keeps its own cells, and a data table its input cells. */
function arrayAttributes(attributes: Record<string, string>, { sheet, row, column }: Origin): Changes {
  const area = parseArea(attributes.ref);
  const [copy] =
    area && sizeOf(area.rows) * sizeOf(area.columns) > 1
      ? sheet!.copiesOf(area).filter(({ rows, columns }) => rows.first === row && columns.first === column)
      : [];
  const input = (name: string): string | undefined => {
    const cell = parseArea(attributes[name]);
    return cell && addressOf(sheet!.rows.firstFrom(cell.rows.first), sheet!.columns.firstFrom(cell.columns.first));
  };
  return { ...attributes, ref: copy ? areaText(copy) : addressOf(row, column), r1: input("r1"), r2: input("r2") };
}
