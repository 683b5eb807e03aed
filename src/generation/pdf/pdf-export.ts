/** What kind of PDF to make. */
export interface PdfExport {
  /** PDF/A-2b. */
  archive?: boolean | null;
  /** With structure, for screen readers. */
  tagged?: boolean | null;
}

/** The argument of LibreOffice's `--convert-to`. */
export function conversionTarget(filter: string, { archive, tagged }: PdfExport): string {
  const options = {
    ...(archive && { SelectPdfVersion: { type: "long", value: "2" } }),
    ...(tagged && { UseTaggedPDF: { type: "boolean", value: "true" } }),
  };
  return archive || tagged ? `pdf:${filter}:${JSON.stringify(options)}` : `pdf:${filter}`;
}
