import { getOrAdd } from "../../../../collections/get-or-add.js";
import type { Row, Table } from "../../../../pages/flow.js";
import { lookUp, type Tell } from "../findings.js";
import { treeOf } from "../parts/scanner.js";
import { clamp, integer, isTrue, share, twips } from "../properties/measures.js";
import { tablePlacement } from "../properties/placements.js";
import {
  isOn,
  NO_PROPERTIES,
  overlay,
  readProperties,
  valueOf,
  type Attributes,
  type Properties,
} from "../properties/properties.js";
import { checkProperties, ROW, TABLE } from "../properties/vocabulary.js";
import { newMap, type Definitions, type Surroundings } from "./definitions.js";
import type { Style } from "./style-sheet.js";

/** A width that a table or cell asks for. With neither member it is automatic. */
export interface Width {
  length?: number;
  share?: number;
}

/** How a table looks, with its style applied. */
export interface TableFormat extends Pick<Table, "align" | "autofit" | "placement"> {
  /** Where the table stands. */
  place: Surroundings;
  style: Style;
  /** What the table itself sets, and the same on top of its style's. */
  own: Properties;
  properties: Properties;
  width: Width;
  indent: number;
  /** The conditional formats of its style that are in use, such as `firstRow`. */
  conditions: ReadonlySet<string>;
  rowsInBand: number;
  columnsInBand: number;
  unknown: string[];
}

export interface RowFormat extends Omit<Row, "cells"> {
  columnsBefore: number;
  columnsAfter: number;
  widthBefore: Width;
  align: Table["align"] | undefined;
  isDeleted: boolean;
  isHidden: boolean;
  unknown: string[];
}

/** Word's limit is 63, but other programs write more. */
export const MOST_COLUMNS = 1000;

const ALIGNMENTS = { left: "left", start: "left", center: "center", right: "right", end: "right" } as const;
const HEIGHT_RULES = { auto: false, atLeast: false, exact: true };
const LOOK_BITS = {
  firstRow: 0x20,
  lastRow: 0x40,
  firstColumn: 0x80,
  lastColumn: 0x100,
  noHBand: 0x200,
  noVBand: 0x400,
};
const USUAL_LOOK = "04A0";
const TABLES = new WeakMap<Surroundings, Map<string, TableFormat>>();
const EXCEPTIONS = new WeakMap<TableFormat, Map<string, TableFormat>>();
const ROWS = new WeakMap<TableFormat, Map<string, RowFormat>>();

export const propertiesIn = (markup: string): Properties => (markup ? readProperties(treeOf(markup)) : NO_PROPERTIES);

/** `markup` is its `w:tblPr`, or "". */
export function tableFormat(definitions: Definitions, place: Surroundings, markup: string): TableFormat {
  const known = getOrAdd(TABLES, place, newMap);
  return definitions.remember(known, markup, (own) => resolveTable(definitions, place, propertiesIn(own)));
}

/** The format for a row that has a `w:tblPrEx`. */
export function withExceptions(definitions: Definitions, table: TableFormat, markup: string): TableFormat {
  return definitions.remember(getOrAdd(EXCEPTIONS, table, newMap), markup, (own) =>
    resolveTable(definitions, table.place, overlay(table.own, propertiesIn(own))),
  );
}

/** `markup` is its `w:trPr`, or "". */
export function rowFormat(definitions: Definitions, table: TableFormat, markup: string): RowFormat {
  return definitions.remember(getOrAdd(ROWS, table, newMap), markup, (own) => resolveRow(table, propertiesIn(own)));
}

export function readWidth({ w, type = "dxa" }: Attributes = {}): Width {
  if (type === "auto" || type === "nil" || !(parseFloat(w ?? "") > 0)) return {};
  return type === "pct" || w!.endsWith("%") ? { share: Math.min(6, share(w, 5000)!) } : { length: twips(w) };
}

function resolveTable(definitions: Definitions, place: Surroundings, own: Properties): TableFormat {
  const unknown: string[] = [];
  const tell: Tell = (what) => unknown.push(what);
  const style = definitions.sheet.style("table", valueOf(own, "tblStyle"));
  const properties = overlay(style.tblPr, own);
  checkProperties(properties, TABLE, tell);
  const width = readWidth(properties.get("tblW"));
  const isFixed = properties.get("tblLayout")?.type === "fixed";
  const { w: indent, type: indentType = "dxa" } = properties.get("tblInd") ?? {};
  const floating = properties.get("tblpPr");
  return {
    place,
    style,
    own,
    properties,
    width,
    indent: indentType === "dxa" ? (twips(indent) ?? 0) : 0,
    align: lookUp(ALIGNMENTS, valueOf(properties, "jc"), "the alignment", tell) ?? "left",
    autofit: isFixed ? undefined : width.length || width.share ? "within" : "beyond",
    placement: floating && tablePlacement(floating, tell),
    conditions: conditionsInUse(style, properties.get("tblLook")),
    rowsInBand: Math.max(1, integer(valueOf(properties, "tblStyleRowBandSize")) ?? 1),
    columnsInBand: Math.max(1, integer(valueOf(properties, "tblStyleColBandSize")) ?? 1),
    unknown,
  };
}

function conditionsInUse({ conditional }: Style, look: Attributes = { val: USUAL_LOOK }): Set<string> {
  const has = (flag: keyof typeof LOOK_BITS): boolean =>
    flag in look ? isTrue(look[flag]) : (parseInt(look.val ?? "0", 16) & LOOK_BITS[flag]) !== 0;
  const [top, bottom, left, right] = [has("firstRow"), has("lastRow"), has("firstColumn"), has("lastColumn")];
  const wanted = {
    band1Vert: !has("noVBand"),
    band2Vert: !has("noVBand"),
    band1Horz: !has("noHBand"),
    band2Horz: !has("noHBand"),
    firstCol: left,
    lastCol: right,
    firstRow: top,
    lastRow: bottom,
    nwCell: top && left,
    neCell: top && right,
    swCell: bottom && left,
    seCell: bottom && right,
  };
  return new Set(Object.entries(wanted).flatMap(([name, isWanted]) => (isWanted && conditional.has(name) ? name : [])));
}

function resolveRow(table: TableFormat, own: Properties): RowFormat {
  const unknown: string[] = [];
  const tell: Tell = (what) => unknown.push(what);
  const properties = overlay(table.style.trPr, own);
  checkProperties(properties, ROW, tell);
  const { val: height, hRule } = properties.get("trHeight") ?? {};
  const columns = (name: string): number => clamp(integer(valueOf(properties, name)) ?? 0, 0, MOST_COLUMNS);
  const length = Math.max(0, twips(height) ?? 0);
  return {
    height: length,
    isHeightExact: length > 0 && (lookUp(HEIGHT_RULES, hRule, "the row height", tell) ?? false),
    maySplit: !isOn(properties, "cantSplit"),
    isHeading: isOn(properties, "tblHeader"),
    columnsBefore: columns("gridBefore"),
    columnsAfter: columns("gridAfter"),
    widthBefore: readWidth(properties.get("wBefore")),
    align: lookUp(ALIGNMENTS, valueOf(own, "jc"), "the alignment", tell),
    isDeleted: own.has("del"),
    isHidden: isOn(properties, "hidden"),
    unknown,
  };
}
