import type { OfficePackage } from "../../../package/office-package.js";
import type { Part } from "../../../package/part.js";
import { parseArea } from "../../../package/spreadsheet/area.js";
import { decodeString } from "../../../package/spreadsheet/string-escapes.js";
import { escapeAttribute } from "../../../package/xml/escape.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import { serialize } from "../../../package/xml/serialize.js";
import { child, elementsOf, textOf, type XmlElement } from "../../../package/xml/tree.js";
import type { SourceContext } from "../../contract/source.js";
import { LikelyMistakes } from "../../markers/likely-mistakes.js";
import { compileFormula } from "../calc/compile-formula.js";
import { readFormula } from "../sheetml/formula.js";
import { readRows, type StoredCell, type StoredRow } from "../sheetml/read-rows.js";
import { shownPrecision } from "../sheetml/shown-precision.js";
import { CellStyles } from "./cell-styles.js";
import type { Draft, SheetDraft } from "./draft.js";
import { findArrays } from "./find-arrays.js";
import type { Cell, CellFormula, DefinedName, Row, Sheet, Table, Workbook } from "./model.js";
import { Recording } from "./recording.js";

/** Cells without markers take time too, which the size of the program does not show. */
const MOST_QUICK_CELLS = 500;

const isTrue = (flag: string | undefined): boolean => flag === "1" || flag === "true";

/** Reads sheets, cells, formulas, tables and names. `within` starts each location, for a workbook in another file. */
export function readWorkbook(source: OfficePackage, context: SourceContext, within: string): Draft {
  const { main } = source;
  const root = withPrefix(main.root, "");
  const is1904 = isTrue(child(root, "workbookPr")?.attributes.date1904);
  const [stringsPart] = source.related(main.name, "sharedStrings");
  const strings = stringsPart?.bytes.length ? elementsOf(withPrefix(stringsPart.root, ""), "si") : [];
  const drafts = elementsOf(child(root, "sheets"), "sheet").map((tab) => {
    const relationship = source.relationships(main.name).find(({ id }) => id === tab.attributes["r:id"]);
    const draft = newSheet(tab, relationship && source.targetOf(main.name, relationship), within);
    const { sheet } = draft;
    if (!sheet.part) return draft;
    const whole = withPrefix(sheet.part.root, "");
    const emptied = elementsOf(whole).map((node) => (node.name === "sheetData" ? { ...node, children: [] } : node));
    sheet.root = { ...whole, children: emptied };
    for (const row of readRows(whole, strings, is1904)) addRow(row, draft);
    findArrays(draft);
    sheet.merges = elementsOf(child(whole, "mergeCells")).flatMap(({ attributes }) => parseArea(attributes.ref) ?? []);
    sheet.tables = source.related(sheet.part.name, "table").flatMap((part) => readTable(part, sheet) ?? []);
    return draft;
  });
  const sheets = drafts.map(({ sheet }) => sheet);
  const styles = new CellStyles(source.related(main.name, "styles")[0]);
  const roundsAsShown = ["0", "false"].includes(child(root, "calcPr")?.attributes.fullPrecision ?? "");
  if (roundsAsShown) for (const { stored } of drafts) for (const cell of stored.keys()) roundAsShown(cell, styles);
  const workbook: Workbook = {
    sheets,
    sheetsByName: new Map(sheets.map((sheet) => [sheet.name.toLowerCase(), sheet])),
    tables: new Map(sheets.flatMap(({ tables }) => tables.map((table) => [table.name.toLowerCase(), table]))),
    names: readNames(root, sheets),
    styles,
    is1904,
    roundsAsShown,
    isDynamic: false,
  };
  return {
    package: source,
    context,
    workbook,
    sheets: new Map(drafts.map((draft) => [draft.sheet, draft])),
    styles,
    mistakes: new LikelyMistakes(),
    plotted: [],
    recording: () => new Recording(),
    quick: drafts.reduce((total, { stored }) => total + stored.size, 0) <= MOST_QUICK_CELLS,
  };
}

function newSheet(tab: XmlElement, part: Part | undefined, within: string): SheetDraft {
  const name = decodeString(tab.attributes.name ?? "");
  const sheet: Sheet = {
    name,
    location: `${within}sheet "${name}"`,
    tab,
    part,
    root: undefined,
    rows: new Map(),
    lastFilled: { row: 0, column: 0 },
    rowPlan: { loops: [], end: 0 },
    columnPlan: { loops: [], end: 0 },
    tables: [],
    merges: [],
    arrays: [],
    hasFormulas: false,
    mergingRows: new Set(),
    isVisible: (tab.attributes.state ?? "visible") === "visible",
    isDynamic: false,
  };
  return {
    sheet,
    stored: new Map(),
    marked: [],
    blocks: [],
    tagRows: new Set(),
    attached: new Map(),
    pageBreaks: new Map(),
    ownSlots: 0,
  };
}

export function attributesXml({ attributes }: XmlElement, ...without: string[]): string {
  const kept = Object.entries(attributes).filter(([name]) => !without.includes(name));
  return kept.map(([name, value]) => ` ${name}="${escapeAttribute(value)}"`).join("");
}

function addRow({ number, node, cells }: StoredRow, { sheet, stored }: SheetDraft): void {
  // `spans` is only a hint, which repeated columns would make wrong.
  const attributes = attributesXml(node, "r", "spans");
  const row: Row = sheet.rows.get(number) ?? {
    number,
    attributes,
    isHidden: isTrue(node.attributes.hidden),
    cells: [],
    byColumn: [],
    slots: 0,
  };
  for (const storedCell of cells) {
    const cell = cellOf(storedCell);
    stored.set(cell, storedCell);
    sheet.hasFormulas ||= cell.formula !== undefined;
    row.byColumn[cell.column] = cell;
    if (cell.formula || (cell.value ?? "") !== "")
      sheet.lastFilled = { row: number, column: Math.max(sheet.lastFilled.column, cell.column) };
  }
  row.cells = row.byColumn.filter(Boolean);
  sheet.rows.set(number, row);
}

function cellOf({ column, node, value, formula }: StoredCell): Cell {
  const style = node.attributes.s ? ` s="${escapeAttribute(node.attributes.s)}"` : "";
  if (formula === undefined) {
    const content = node.children.map(serialize).join("");
    return { column, style, value, rest: attributesXml(node, "r", "s") + (content ? `>${content}</c>` : "/>") };
  }
  const rest = attributesXml(node, "r", "s", "t", "vm");
  const { attributes } = child(node, "f")!;
  if (!formula && attributes.t !== "dataTable") return { column, style, value, rest: "/>" };
  return { column, style, value, rest, formula: cellFormula(formula, attributes) };
}

function cellFormula(text: string, attributes: Record<string, string>): CellFormula {
  const fillsCells = attributes.t === "array" || attributes.t === "dataTable";
  const formula = readFormula(text, undefined, fillsCells);
  return {
    formula,
    evaluate: text ? compileFormula(formula, fillsCells) : undefined,
    isSubtotal: /\b(SUBTOTAL|AGGREGATE)\(/i.test(text),
    attributes: fillsCells ? attributes : undefined,
  };
}

function roundAsShown(cell: Cell, styles: CellStyles): void {
  const code = styles.codeOf(cell);
  if (!code) return;
  const asShown = shownPrecision(code);
  if (cell.formula) cell.formula.asShown = asShown;
  if (typeof cell.value === "number") cell.value = asShown(cell.value) ?? cell.value;
}

function readTable(part: Part, sheet: Sheet): Table | undefined {
  const root = withPrefix(part.root, "");
  const { ref, name = "", displayName = name, headerRowCount, totalsRowCount = "0" } = root.attributes;
  const area = parseArea(ref);
  if (!area) return undefined;
  const hasHeading = headerRowCount !== "0";
  const hasTotals = totalsRowCount !== "0";
  const data = { first: area.rows.first + Number(hasHeading), last: area.rows.last - Number(hasTotals) };
  const columnNames = elementsOf(child(root, "tableColumns")).map(({ attributes }) =>
    decodeString(attributes.name ?? ""),
  );
  return { ...area, name: displayName, sheet, part, root, hasHeading, hasTotals, data, columnNames };
}

/** A name for one repeated cell covers all its copies. */
function readNames(root: XmlElement, sheets: readonly Sheet[]): DefinedName[] {
  return elementsOf(child(root, "definedNames")).map((node) => {
    const { name = "", localSheetId } = node.attributes;
    const typed = readFormula(textOf(node));
    // What a reference without $ means in a name depends on the cell that uses it.
    const isRelative = typed.references.some(
      (one) => one.type === "range" && ![one.rows, one.columns].every((span) => span.firstFixed && span.lastFixed),
    );
    const coversCopies = !isRelative || name.startsWith("_xl");
    const formula = coversCopies ? readFormula(textOf(node), { takes: "range", isNumeric: false }) : typed;
    const evaluate = isRelative ? undefined : compileFormula(formula, true);
    return {
      name,
      node,
      scope: localSheetId === undefined ? undefined : sheets[Number(localSheetId)],
      formula,
      evaluate,
    };
  });
}
