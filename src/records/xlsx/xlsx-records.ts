import { quote } from "../../fields/quote.js";
import { localName } from "../../package/xml/tree.js";
import { take, type ByteSource } from "../byte-source.js";
import { unreadable, unsupported, type ReaderContext, type RecordReader } from "../record-file.js";
import { filledCells, type Row } from "../table/cell.js";
import { HeaderReader, type Header } from "../table/header.js";
import { outlineTable } from "../table/outline.js";
import { tableRecords } from "../table/table-records.js";
import { Archive } from "./archive.js";
import { readNumberFormats } from "./number-formats.js";
import { readSharedStrings } from "./shared-strings.js";
import { readMerges, readTotalsRows, sheetRows, type RecordSheet, type RecordWorkbook } from "./sheet-rows.js";
import { tallHeader } from "./tall-header.js";

interface SheetCandidate {
  sheet: RecordSheet;
  /** Those among which the header was looked for. */
  firstRows: Row[];
  /** The same, without those of a header that names fields. */
  rows: Row[];
  header: Header;
}

/** The records are on the chosen sheet, or else on the visible one whose header names the most fields. */
export async function openXlsx(source: ByteSource, context: ReaderContext): Promise<RecordReader> {
  const { workbook, sheets } = await openWorkbook(await Archive.open(source, context.limits));
  const headers = new HeaderReader(context);
  const candidates: SheetCandidate[] = [];
  for (const sheet of chosenSheets(sheets, context.sheet)) {
    const candidate = await findTable(workbook, sheet, headers, context);
    if (candidate) candidates.push(candidate);
  }
  const [best, ...others] = candidates.sort((a, b) => b.header.matches - a.header.matches);
  if (!best) throw headers.noTable();
  const { sheet, rows, header } = best;
  const names = sheets.map(({ name }) => name);
  context.onTable?.({ ...outlineTable(best.firstRows, header.row, headers), sheets: names, sheet: sheet.name });
  if (header.matches > 0 && others[0]?.header.matches === header.matches) {
    const message = `The sheets ${quote(sheet.name)} and ${quote(others[0].sheet.name)} both hold records. Choose a sheet, or hide or remove all but one.`;
    throw unreadable("AMBIGUOUS", message);
  }
  for (const other of others.filter((each) => looksLikeRecords(each, best, headers))) {
    const message = `This sheet seems to hold records too, but only ${quote(sheet.name)} is read. Move them there, choose a sheet, or hide this one.`;
    context.warnings.add({ code: "UNREAD_RECORDS", message, location: `sheet ${quote(other.sheet.name)}` });
  }

  const at = (row: number): string => (sheets.length > 1 ? `sheet ${quote(sheet.name)}, row ${row}` : `row ${row}`);
  const table = { header: header.row, columns: headers.columns(header, at), at };
  headers.checkTitles(rows, header, at);
  return tableRecords("XLSX", table, () => sheetRows(workbook, sheet), context);
}

function chosenSheets<Sheet extends { name: string }>(sheets: Sheet[], wanted: string | undefined): Sheet[] {
  if (wanted === undefined) return sheets;
  const chosen = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (chosen) return [chosen];
  const names = sheets.map(({ name }) => quote(name)).join(", ");
  throw unreadable("NO_SHEET", `The workbook has no visible sheet ${quote(wanted)}. It has ${names}.`);
}

async function findTable(
  workbook: RecordWorkbook,
  { name, part }: Pick<RecordSheet, "name" | "part">,
  headers: HeaderReader,
  { sheet: chosenSheet, headerRow }: ReaderContext,
): Promise<SheetCandidate | undefined> {
  const sheet: RecordSheet = { name, part, merges: new Map(), totals: new Set() };
  const rows = await take(sheetRows(workbook, sheet), headers.window);
  const found = headers.find(rows);
  if (!found) return undefined;
  // A chosen row may be the lower one of a tall header, and name no field by itself.
  if (found.matches === 0 && headerRow === undefined) return { sheet, firstRows: rows, rows, header: found };

  sheet.merges = await readMerges(workbook.archive, part);
  sheet.totals = await readTotalsRows(workbook.archive, part);
  const { header, firstRow } = tallHeader(found, rows, sheet.merges, headers);
  const hasNoRecords = header.row.number >= rows.at(-1)!.number && rows.length < headers.window;
  // An empty table must not outrank another, but one that was chosen is still outlined.
  if (hasNoRecords && (chosenSheet === undefined || headerRow === undefined)) return undefined;
  return {
    sheet,
    header,
    firstRows: rows,
    rows: rows.filter(({ number }) => number < firstRow || number > header.row.number),
  };
}

/** True for a sheet with a header that names fields, or with none and the shape of the chosen sheet's rows. */
function looksLikeRecords({ header, rows }: SheetCandidate, best: SheetCandidate, headers: HeaderReader): boolean {
  if (header.matches > 0) return headers.isComplete(header.row) || header.matches * 2 >= filledCells(header.row).length;
  const shape = ({ cells }: Row): string => Array.from(cells, (cell) => typeof cell).join();
  const shapes = new Set(best.rows.filter(({ number }) => number > best.header.row.number).map(shape));
  return rows.every((row) => filledCells(row).length > 1 && shapes.has(shape(row)));
}

async function openWorkbook(
  archive: Archive,
): Promise<{ workbook: RecordWorkbook; sheets: Pick<RecordSheet, "name" | "part">[] }> {
  const main = (await archive.relationships("")).find(({ type }) => type === "officeDocument")?.part;
  if (main === undefined) {
    if (archive.size("content.xml") !== undefined) throw unsupported("an OpenDocument file");
    throw unsupported(
      archive.size("Index/Document.iwa") === undefined ? "a zip archive, not a workbook" : "an Apple iWork file",
    );
  }
  if (main.endsWith(".bin")) throw unsupported("a binary Excel workbook (.xlsb)");
  const related = await archive.relationships(main);
  if (!related.some(({ type }) => type === "worksheet")) throw unsupported("an Office document, not a workbook");

  const elements = await archive.allElements(main, "workbookPr", "sheet");
  const sheets = elements.flatMap(({ name, attributes }) => {
    const id = Object.entries(attributes).find(([key]) => localName(key) === "id")?.[1];
    const sheet = related.find((each) => each.id === id && each.type === "worksheet");
    const visible = name === "sheet" && (attributes.state ?? "visible") === "visible";
    return sheet && visible ? { name: attributes.name ?? "", part: sheet.part } : [];
  });
  const partOf = (wanted: string): string | undefined => related.find(({ type }) => type === wanted)?.part;
  const workbook: RecordWorkbook = {
    archive,
    from1904: elements.some(({ attributes }) => attributes.date1904 === "1" || attributes.date1904 === "true"),
    formats: await readNumberFormats(archive, partOf("styles")),
    sharedString: await readSharedStrings(archive, partOf("sharedStrings")),
  };
  return { workbook, sheets };
}
