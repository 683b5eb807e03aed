import { DocgateError } from "../../errors/docgate-error.js";
import type { OfficePackage } from "../../package/office-package.js";
import { elementsOf, localName } from "../../package/xml/tree.js";
import type { OpenedFile } from "../contract/open-file.js";

export const WORKBOOK_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

const SAVE_AS_XLSX = "save it as an Excel workbook (.xlsx)";

/** True too for the spreadsheets that are only refused. */
export function isSpreadsheet(file: OpenedFile): boolean {
  if (Buffer.isBuffer(file)) return describeOldFile(file) !== undefined;
  const [main] = file.related("", "officeDocument");
  return /spreadsheetml|ms-excel/i.test(main?.contentType ?? "");
}

/** Refuses what is no .xlsx, and makes one of an .xltx. */
export function openWorkbook(file: OpenedFile): OfficePackage {
  if (Buffer.isBuffer(file)) throw unsupported(describeOldFile(file)!);
  const { main, parts } = file;
  if (/binary/i.test(main.contentType) || main.name.endsWith(".bin"))
    throw unsupported(`This is a binary .xlsb file. Open it in Excel and ${SAVE_AS_XLSX}.`);
  if (parts.some(({ contentType }) => /vbaProject|macrosheet|macroEnabled\.main/i.test(contentType)))
    throw unsupported(`This file has macros. In Excel, ${SAVE_AS_XLSX}, which drops them.`);
  if (!elementsOf(main.root).some(({ name }) => localName(name) === "sheets"))
    throw unsupported(`This workbook has no sheets. Open it in Excel and ${SAVE_AS_XLSX}.`);
  main.contentType = `${WORKBOOK_TYPE}.main+xml`;
  return file;
}

function describeOldFile(bytes: Buffer): string | undefined {
  const hasStream = (name: string): boolean => bytes.includes(`${name}\0`, 0, "utf16le");
  if (bytes.toString("hex", 0, 4) === "d0cf11e0") {
    const isExcel =
      (hasStream("Workbook") || hasStream("Book")) && !hasStream("WordDocument") && !hasStream("PowerPoint Document");
    return isExcel ? `This is a binary .xls file. Open it in Excel and ${SAVE_AS_XLSX}.` : undefined;
  }
  const isXml2003 = /<(\w+:)?Workbook\s[^>]*urn:schemas-microsoft-com:office:spreadsheet/.test(
    bytes.toString("latin1", 0, 2048),
  );
  return isXml2003 ? `This is an XML Spreadsheet 2003. Open it in Excel and ${SAVE_AS_XLSX}.` : undefined;
}

function unsupported(message: string): DocgateError {
  return new DocgateError("UNSUPPORTED_FORMAT", message);
}
