import { unzipSync, zipSync } from "fflate";
import { cell, xlsx } from "./workbook.js";

export const LONG =
  "A description that needs several lines in a narrow cell, as most descriptions of goods do, and that must be read to its END";
export const COLUMNS = '<cols><col min="1" max="9" width="20" customWidth="1"/></cols>';
export const wrapped = (value) => cell(value, "@");

/** A workbook whose cells with the format "@" wrap. `rows` gives attributes by a row's number. */
export function wrappingBook(sheets, { rows = {}, font = '<sz val="11"/><name val="Calibri"/>' } = {}) {
  const edit = (xml) => xml.replace(/<row r="(\d+)"/g, (start, number) => `${start} ${rows[number] ?? ""}`);
  const files = unzipSync(xlsx(sheets, { edit }));
  const name = Object.keys(files).find((own) => own.includes("styles"));
  const xml = Buffer.from(files[name]).toString();
  const [, id] = /numFmtId="(\d+)" formatCode="@"/.exec(xml);
  const styles = xml
    .replace("<font/>", `<font><sz val="11"/><name val="Calibri"/></font><font>${font}</font>`)
    .replace(
      `<xf numFmtId="${id}" applyNumberFormat="1"/>`,
      '<xf numFmtId="0" fontId="1" applyFont="1" applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf>',
    );
  return Buffer.from(zipSync({ ...files, [name]: Buffer.from(styles) }));
}
