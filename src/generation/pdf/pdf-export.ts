import type { PdfOptions } from "../../engine/template.js";
import type { Finishing } from "../../finishing/finishing.js";
import type { PdfEngine } from "../../formats/contract/format.js";

/** The options that are large or secret, and so stay out of a `PdfPlan`. Files are in base64. */
export interface PdfExtras {
  append?: readonly string[] | null;
  attachments?: readonly { fileName: string; file: string; contentType?: string | null }[] | null;
  password?: string | null;
}

/** What kind of PDF a request asks for. */
export interface PdfExport extends Omit<PdfOptions, keyof Finishing | "invoiceXml">, PdfExtras {
  /** In base64. */
  invoiceXml?: string | null;
  /** The path of the password in the data. */
  passwordField?: string | null;
  /** With the operator's key. */
  sign?: boolean | null;
  /** Forces one. */
  engine?: PdfEngine | null;
}

export function splitExtras({ append, attachments, password, ...rest }: PdfExport = {}): [
  PdfExtras,
  Omit<PdfExport, keyof PdfExtras>,
] {
  return [{ append, attachments, password }, rest];
}

/** The argument of LibreOffice's `--convert-to`. */
export function conversionTarget(filter: string, { archive, tagged }: PdfExport): string {
  const options = {
    ...(archive && { SelectPdfVersion: { type: "long", value: "2" } }),
    ...(tagged && { UseTaggedPDF: { type: "boolean", value: "true" } }),
  };
  return archive || tagged ? `pdf:${filter}:${JSON.stringify(options)}` : `pdf:${filter}`;
}
