import { getOrAdd } from "../../../collections/get-or-add.js";
import { addressOf, areaText, lettersOf, oneLine, parseArea, sizeOf } from "../../../package/spreadsheet/area.js";
import { encodeString } from "../../../package/spreadsheet/string-escapes.js";
import { escapeText } from "../../../package/xml/escape.js";
import { ByteWriter, EncodedText } from "../../../package/zip/byte-writer.js";
import type { TextPiece } from "../../../package/zip/fresh-text.js";
import type { FilledSheet } from "../filled/filled-sheet.js";
import { formulaText } from "../filled/formula-text.js";
import { CellError } from "../sheetml/read-rows.js";
import { isPlainText, runsXml, textXml } from "../sheetml/strings.js";
import { cellLocation } from "../template/draft.js";
import { FormattedText, type Cell, type CellFormula, type Row } from "../template/model.js";
import { tooLarge, type Recorded } from "../template/recording.js";
import type { Job } from "./job.js";
import { paintedStyle } from "./styles-part.js";
import { elementXml, type Changes } from "./xml-writer.js";

type CellOrigin = Pick<Job, "workbook" | "sheet" | "row" | "column">;

const LONGEST_FORMULA = 8192;

const ROW_START = new EncodedText('<row r="');

interface Surround {
  before: EncodedText;
  after: EncodedText;
}

/** A cell of the template at one column of the document. */
interface Placed {
  cell: Cell;
  column: number;
  turn: number;
  /** The markup after the row's number, up to the cell's content. */
  style: string;
  /** The markup after the cell, up to the next one's row number. */
  next: string;
  /** For a marker: both of those, joined once with the markup of the two commonest kinds of value. */
  around: Record<"text" | "number", Surround> | undefined;
}

interface PlacedRow {
  /** From the row's number to that of its first cell. */
  start: EncodedText;
  /** The same for a row that is fitted to its text, from after its height. */
  afterHeight: string;
  cells: Placed[];
}

/** The sheet's part, with its rows between `head` and `tail`. Long text is compressed as it is written. */
export function writeRows(head: string, tail: string, job: Job): TextPiece[] {
  const sheet = job.sheet!;
  const text = new ByteWriter();
  const placements = new Map<Row, PlacedRow>();
  const place = (row: Row): PlacedRow => placeCells(row, sheet);
  const origin: CellOrigin = { workbook: job.workbook, sheet, row: 0, column: 0 };
  text.text(head);
  for (const number of sheet.rowNumbers()) {
    const row = sheet.rowAt(number);
    if (!row) continue;
    const placed = getOrAdd(placements, row, place);
    origin.row = number;
    writeRow(placed, origin, text);
    job.part.checkSize(text.length);
  }
  text.text(tail);
  return text.finish();
}

function writeRow({ start, afterHeight, cells }: PlacedRow, origin: CellOrigin, out: ByteWriter): void {
  const { row, workbook } = origin;
  const { record, replaced, fittedRows } = origin.sheet!;
  out.encoded(ROW_START);
  out.number(row);
  const fitted = fittedRows.get(row);
  if (fitted) out.text(`" ht="${fitted.height}"${fitted.isSet ? ' customHeight="1"' : ""}${afterHeight}`);
  else out.encoded(start);
  for (const { cell, column, turn, style, next, around } of cells) {
    out.number(row);
    const isReplaced = replaced[column]?.has(row);
    if (isReplaced || cell.slot !== undefined) {
      const recorded = isReplaced ? replaced[column]!.get(row) : record.valueAt(row, cell.slot!);
      const value = Array.isArray(recorded) ? recorded[turn] : recorded;
      if (cell.paintSlots) out.text(`"${paintedStyle(cell, { ...origin, column })}${valueXml(value)}${next}`);
      else if (around && typeof value === "number") writeBetween(around.number, value, out);
      else if (around && typeof value === "string" && isPlainText(value)) writeBetween(around.text, value, out);
      else out.text(style + valueXml(value) + next);
    } else if (origin.sheet!.isBlank(row, cell) || (cell.isFilledByArray && workbook.template.isDynamic)) {
      out.text(`${style}/>${next}`);
    } else {
      origin.column = column;
      out.text(style + cell.rest + (cell.formula ? formulaXml(cell.formula, origin) : "") + next);
    }
  }
}

function writeBetween({ before, after }: Surround, value: string | number, out: ByteWriter): void {
  out.encoded(before);
  if (typeof value === "number") out.number(value);
  else out.text(value);
  out.encoded(after);
}

function placeCells({ cells, attributes }: Row, { columns }: FilledSheet): PlacedRow {
  const copies: { cell: Cell; column: number }[] = [];
  for (const cell of cells) {
    for (const { first, last } of columns.runs(oneLine(cell.column)))
      for (let column = first; column <= last; column++) copies.push({ cell, column });
  }
  copies.sort((left, right) => left.column - right.column);
  const startOf = (index: number): string => (copies[index] ? `<c r="${lettersOf(copies[index].column)}` : "</row>");
  const placed = copies.map(({ cell, column }, index): Placed => {
    const [style, next] = [`"${cell.style}`, startOf(index + 1)];
    const around =
      cell.slot === undefined
        ? undefined
        : {
            text: { before: encode(style, ' t="inlineStr"><is><t>'), after: encode("</t></is></c>", next) },
            number: { before: encode(style, "><v>"), after: encode("</v></c>", next) },
          };
    return { cell, column, turn: columns.turnAt(column).index, style, next, around };
  });
  const afterHeight = `${attributes.replace(/ (ht|customHeight)="[^"]*"/g, "")}>${startOf(0)}`;
  return { start: encode('"', attributes, ">", startOf(0)), afterHeight, cells: placed };
}

function encode(...pieces: string[]): EncodedText {
  return new EncodedText(pieces.join(""));
}

/** Text is always an inline string, so that it is never taken for a formula or a number. */
function valueXml(value: Recorded): string {
  if (typeof value === "string") return ` t="inlineStr"><is>${textXml(value)}</is></c>`;
  if (typeof value === "number") return `><v>${value}</v></c>`;
  if (typeof value === "boolean") return ` t="b"><v>${Number(value)}</v></c>`;
  return value instanceof FormattedText ? ` t="inlineStr"><is>${runsXml(value.runs)}</is></c>` : "/>";
}

function formulaXml({ formula, attributes }: CellFormula, origin: CellOrigin): string {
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
function arrayAttributes(attributes: Record<string, string>, { sheet, row, column }: CellOrigin): Changes {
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
