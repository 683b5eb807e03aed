import { DocgateError } from "../../errors/docgate-error.js";
import type { OfficePackage } from "../../package/office-package.js";
import type { Part } from "../../package/part.js";
import { kindOf } from "../../package/relationships.js";
import { decodeXml } from "../../package/xml/decode.js";
import { unescapeXml } from "../../package/xml/escape.js";
import { isZip } from "../../package/zip/read-zip.js";
import { readZippedPackage } from "../../package/zipped-package.js";
import { isSpreadsheet, openWorkbook } from "../excel/open-workbook.js";

const MARKER = /[$#@]\{[^{}]{0,100}\}?|(&lt;|\[)\/?#\w*/;
const HOLDS_CELLS = /(worksheet|sharedStrings)\+xml$/;

export interface ChartData {
  part: Part;
  workbook: OfficePackage;
  /** The first text in it that looks like a marker or tag. */
  typed: string | undefined;
}

/** The workbook that Edit Data opens, or what is wrong with it and what to do. */
export async function openData(source: OfficePackage, chart: Part): Promise<ChartData | string> {
  const link = source.relationships(chart.name).find((one) => ["package", "oleObject"].includes(kindOf(one)));
  const advice = "Insert the chart anew with Insert > Chart, and type the markers in Edit Data.";
  if (link?.external) return `is linked to another file. ${advice}`;
  const part = link && source.targetOf(chart.name, link);
  if (!part) return `is missing. ${advice}`;
  try {
    const file = isZip(part.bytes) ? await readZippedPackage(part.bytes, source.limits) : undefined;
    if (!file || !isSpreadsheet(file)) return `is no .xlsx file. ${advice}`;
    const workbook = openWorkbook(file);
    // A marker that is split over runs has its signs apart until the tags are gone.
    const texts = workbook.parts
      .filter(({ contentType }) => HOLDS_CELLS.test(contentType))
      .map(({ name, bytes }) => decodeXml(bytes, name).replace(/<[^<>]*>/g, ""));
    const [typed] = MARKER.exec(texts.join(" ")) ?? [];
    return { part, workbook, typed: typed && unescapeXml(typed) };
  } catch (error) {
    if (!(error instanceof DocgateError)) throw error;
    return `cannot be read. ${error.message}`;
  }
}
