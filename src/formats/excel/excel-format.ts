import type { Format } from "../contract/format.js";
import { opaque } from "../contract/source.js";
import { EXCEL_PDF } from "./excel-pdf.js";
import { isSpreadsheet, openWorkbook, WORKBOOK_TYPE } from "./open-workbook.js";

export const EXCEL: Format<"XLSX"> = {
  outputs: { XLSX: { extension: "xlsx", contentType: WORKBOOK_TYPE, description: "An Excel workbook." } },
  beforePdf: "XLSX",
  templateExtensions: ["xlsx", "xltx"],
  pdf: EXCEL_PDF,
  claims: isSpreadsheet,
  readLines: async (file) => (await import("./read-lines.js")).readLines(file),
  async read(file, context) {
    const workbook = openWorkbook(file);
    // Loaded on demand, so that a program that only writes Word files starts no slower.
    const { excelSource } = await import("./excel-source.js");
    return opaque(excelSource(workbook, context));
  },
};
