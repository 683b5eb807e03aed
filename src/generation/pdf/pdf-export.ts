import type { PdfOptions } from "../../engine/template.js";
import type { PdfEngine } from "../../formats/contract/format.js";

/** What kind of PDF a request asks for. */
export interface PdfExport extends PdfOptions {
  /** Forces one. */
  engine?: PdfEngine | null;
}

/** The argument of LibreOffice's `--convert-to`. */
export function conversionTarget(filter: string, { archive, tagged }: PdfExport): string {
  const options = {
    ...(archive && { SelectPdfVersion: { type: "long", value: "2" } }),
    ...(tagged && { UseTaggedPDF: { type: "boolean", value: "true" } }),
  };
  return archive || tagged ? `pdf:${filter}:${JSON.stringify(options)}` : `pdf:${filter}`;
}
