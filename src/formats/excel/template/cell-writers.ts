import type { Problem } from "../../../errors/docgate-error.js";
import type { Value } from "../../../fields/value.js";
import type { Operand } from "../../../language/host.js";
import { holdsCell } from "../../../package/spreadsheet/area.js";
import type { XmlElement } from "../../../package/xml/tree.js";
import type { Marker } from "../../markers/marker.js";
import { subjectOf } from "../../program/expressions.js";
import { tokenSlot } from "../../program/nodes.js";
import type { RenderState } from "../../program/render-state.js";
import { ONLY_IN_WORD, refuse, type NodeWriters } from "../../writers/node-writers.js";
import { colourSlot } from "../../writers/paint.js";
import { pixelsToKeep, size, takeAskedSize } from "../../writers/picture-size.js";
import { pictureSource } from "../../writers/picture-source.js";
import { checkboxSlot, linkSlot, printSlot } from "../../writers/text-slots.js";
import { shownPrecision } from "../sheetml/shown-precision.js";
import { withValues, type Context } from "./actions.js";
import { cellUse, formatOf, staleKindWarning } from "./cell-use.js";
import type { Draft, MarkedCell, SheetDraft } from "./draft.js";
import { RecordedPicture, type Recorded, type Recording } from "./recording.js";
import { misplaced } from "./row-blocks.js";
import { runMark } from "./run-marks.js";
import { toCellValue } from "./to-cell-value.js";

/** A cell whose markers are being written. */
export interface CellHost {
  marked: MarkedCell;
  sheet: SheetDraft;
  draft: Draft;
  faults: Problem[];
  /** Records a value in a slot of the current row. */
  store(recording: Recording, slot: number, value: Recorded): void;
}

export interface CellMarker extends Marker {
  /** True when it is all of the cell's content, so that a number stays a number and a colour is the cell's. */
  isAlone: boolean;
  /** The number of its run's format, in a cell whose text has several. */
  format: number | undefined;
}

type Write = (marker: CellMarker) => XmlElement[];

/** What markers become in a cell. Their output is the cell's text, and they record the rest. */
export const CELL_WRITERS: NodeWriters<CellMarker, CellHost> = {
  text: (marker, host) => [marker.isAlone ? wholeValue(marker, host) : printSlot(marker, String)],
  checkbox: (marker) => [checkboxSlot(marker)],
  link,
  picture,
  code: picture,
  rich: "writes paragraphs and lists, which a cell cannot hold. Put it in a text box, or print plain text.",
  document: ONLY_IN_WORD,
  fill,
  color,
  mergeLeft: merge,
  merge,
  size,
  refuse,
};

export interface TypedValue {
  operand: Operand;
  convert(value: Value, context: Context): string | number | boolean;
}

export function typedValue({ value: expression }: Marker, { marked, sheet, draft }: CellHost): TypedValue {
  const operand = { expression, use: cellUse(marked, sheet, draft) };
  if (formatOf(marked, draft) === "text") return { operand, convert: (value, context) => context.format(value) };
  const { is1904, roundsAsShown } = draft.workbook;
  const isComputed = subjectOf(expression).type === "binary";
  const code = roundsAsShown && draft.styles.codeOf(marked.cell);
  // Excel rounds what is typed into such a workbook, too.
  const asShown = code && shownPrecision(code);
  // A stored version's own warnings were listed at its upload, so each document tells of this one.
  const stale = staleKindWarning(marked, draft);
  const convert: TypedValue["convert"] = (value, context) => {
    const exact = toCellValue(value, context, is1904, isComputed);
    if (stale && typeof exact === "string" && exact) warnOnce(stale, context);
    return asShown && typeof exact === "number" ? (asShown(exact) ?? exact) : exact;
  };
  return { operand, convert };
}

const toldPlaces = (): Set<Problem> => new Set();

function warnOnce(warning: Problem, context: Context): void {
  const told = context.state.recall(toldPlaces);
  if (!told.has(warning)) context.warn(warning.code, warning.message);
  told.add(warning);
}

function wholeValue(marker: Marker, host: CellHost): XmlElement {
  const { operand, convert } = typedValue(marker, host);
  const token = withValues(host.draft, "value", marker.place, [operand], (recording, values, context) => {
    const value = convert(values[0], context);
    if (typeof value === "string") return value;
    recording.typed = value;
    return "";
  });
  return tokenSlot(token);
}

function link(marker: Marker, { marked: { cell, row }, draft: { recording } }: CellHost): XmlElement[] {
  cell.linkSlot ??= row.slots++;
  const record = (text: string, url: string | undefined, state: RenderState): string => {
    if (url) state.recall(recording).links.push(url);
    return text;
  };
  return [linkSlot(marker, record)];
}

function picture(marker: Marker, { marked: { cell, row }, draft }: CellHost): XmlElement[] {
  cell.pictureSlot ??= row.slots++;
  return [pictureSlot(marker, draft, ({ pictures }, found) => found && pictures.push(found))];
}

export function pictureSlot(
  marker: Marker,
  draft: Draft,
  take: (recording: Recording, picture: RecordedPicture | undefined) => void,
): XmlElement {
  const source = pictureSource(marker);
  draft.quick = false;
  const token = withValues(draft, "picture", marker.place, [source.operand], (recording, [value], context) => {
    const asked = takeAskedSize(context.state);
    const found = source.pick(context, value);
    const { picturePpi } = context.state;
    const pixelsFor = (width: number): number | undefined =>
      source.isExact ? undefined : pixelsToKeep(found!, width, picturePpi);
    take(recording, found && new RecordedPicture(found, asked, pixelsFor));
  });
  return tokenSlot(token);
}

function fill(marker: CellMarker, host: CellHost, write: Write): XmlElement[] {
  return [...write(marker), cellColour(marker, "fill", host)];
}

function color(marker: CellMarker, host: CellHost, write: Write): XmlElement[] {
  const { format } = marker;
  const nodes = marker.isAlone ? [cellColour(marker, "color", host)] : [];
  if (format !== undefined) nodes.push(colourSlot(marker, "color", (colour) => runMark(format, colour)));
  return [...nodes, ...write(marker)];
}

function cellColour(marker: Marker, paint: "color" | "fill", host: CellHost): XmlElement {
  const {
    marked: { cell, row },
    draft: { recording, styles },
    store,
  } = host;
  if (!styles.part) refuse(marker, host, "needs the workbook's styles, which it lacks. Save it once in Excel.");
  const slot = cell.paintSlots?.[paint] ?? row.slots++;
  cell.paintSlots = { ...cell.paintSlots, [paint]: slot };
  return colourSlot(marker, paint, (colour, state) => {
    if (colour) store(state.recall(recording), slot, colour);
    return "";
  });
}

function merge(marker: CellMarker, host: CellHost, write: Write): XmlElement[] {
  const { row, cell } = host.marked;
  const { sheet } = host.sheet;
  if (sheet.tables.some((table) => holdsCell(table, row.number, cell.column)))
    host.faults.push(
      misplaced(marker, "cannot merge the cells of an Excel table. Use Table Design > Convert to Range."),
    );
  cell.merges = marker.merge ? "down" : "left";
  sheet.mergingRows.add(row);
  return write(marker);
}
