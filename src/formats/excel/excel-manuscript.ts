import type { OfficePackage } from "../../package/office-package.js";
import { addressOf, holds, holdsCell, parseArea, type Area } from "../../package/spreadsheet/area.js";
import { withPrefix } from "../../package/xml/prefixes.js";
import { child, elementsOf, textOf, type XmlElement } from "../../package/xml/tree.js";
import type { Manuscript, ShownLine } from "../contract/format.js";
import { readNumberFormats } from "./sheetml/cell-formats.js";
import { readRows, type StoredRow } from "./sheetml/read-rows.js";

/** A format whose fourth section, the one for text, leaves the text out. */
const HIDES_TEXT = /^(?:[^;]*;){3}[^@]*$/;
const PRINTED_RANGE = /!([$A-Z\d:]+)(?=,|$)/g;

const isHidden = ({ attributes }: XmlElement): boolean =>
  /^(1|true)$/.test(attributes.hidden ?? "") || Number(attributes.ht ?? attributes.width) === 0;

/** The texts of the cells that print. A number that lacks room shows as ###, and a formula is worked out anew. */
export function excelManuscript(file: OfficePackage): Manuscript {
  const { main } = file;
  const rootOf = (kind: string): XmlElement | undefined => {
    const [part] = file.related(main.name, kind);
    return part?.bytes.length ? withPrefix(part.root, "") : undefined;
  };
  const workbook = withPrefix(main.root, "");
  const strings = elementsOf(rootOf("sharedStrings"), "si");
  const hidesText = readNumberFormats(rootOf("styles")).map(({ code }) => HIDES_TEXT.test(code));
  const lines = elementsOf(child(workbook, "sheets"), "sheet").flatMap(({ attributes }, index): ShownLine[] => {
    const link = file.relationships(main.name).find(({ id }) => id === attributes["r:id"]);
    const part = link && file.targetOf(main.name, link);
    if (!part || (attributes.state ?? "visible") !== "visible") return [];
    // LibreOffice builds pivot tables anew, with captions of its own.
    if (file.related(part.name, "pivotTable").length > 0) return [];
    const sheet = withPrefix(part.root, "");
    const printedIn = printedCells(sheet, printAreasOf(workbook, index));
    return readRows(sheet, strings, false).flatMap((row) =>
      printedIn(row).flatMap(({ value, column, node }) =>
        typeof value === "string" && !hidesText[Number(node.attributes.s ?? 0)]
          ? { text: value, location: `${attributes.name}!${addressOf(row.number, column)}` }
          : [],
      ),
    );
  });
  return { lines, leftOut: [] };
}

/** Undefined when the whole sheet prints. */
function printAreasOf(workbook: XmlElement, sheet: number): Area[] | undefined {
  const name = elementsOf(child(workbook, "definedNames")).find(
    ({ attributes }) => attributes.name === "_xlnm.Print_Area" && attributes.localSheetId === String(sheet),
  );
  return name && [...textOf(name).matchAll(PRINTED_RANGE)].flatMap(([, range]) => parseArea(range) ?? []);
}

function printedCells(sheet: XmlElement, areas: Area[] | undefined): (row: StoredRow) => StoredRow["cells"] {
  const hiddenColumns = elementsOf(child(sheet, "cols"))
    .filter(isHidden)
    .map(({ attributes }) => ({ first: Number(attributes.min), last: Number(attributes.max) }));
  const waiting = elementsOf(child(sheet, "mergeCells"))
    .flatMap(({ attributes }) => parseArea(attributes.ref) ?? [])
    .sort((one, other) => other.rows.first - one.rows.first);
  let merges: Area[] = [];
  return ({ number, node, cells }) => {
    while (waiting.length > 0 && waiting.at(-1)!.rows.first <= number) merges.push(waiting.pop()!);
    merges = merges.filter(({ rows }) => rows.last >= number);
    const isCovered = (column: number): boolean =>
      merges.some(({ rows, columns }) => holds(columns, column) && (rows.first < number || columns.first < column));
    const prints = (column: number): boolean =>
      (areas?.some((area) => holdsCell(area, number, column)) ?? true) &&
      !hiddenColumns.some((lines) => holds(lines, column));
    return isHidden(node) ? [] : cells.filter(({ column }) => prints(column) && !isCovered(column));
  };
}
