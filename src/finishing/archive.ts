// What a PDF says of its conformance to PDF/A.
import { constants, inflateSync } from "node:zlib";
import { PdfName, PdfStream, PdfString, type PDF } from "@libpdf/core";
import { xmpOf, type XmpClaims } from "../pages/pdf/metadata.js";
import { dictAt, dictsAt, numberAt } from "./pdf-objects.js";

const LONGEST_XMP = 10_000_000;
const CLAIM = /pdfaid:part(?:>|\s*=\s*["'])\s*[123]\b/;

/** True if it declares PDF/A-1, 2 or 3, with colours in RGB as docgate's own have them. */
export function isArchive(pdf: PDF): boolean {
  const catalog = pdf.getCatalog();
  const profiles = dictsAt(pdf, catalog, "OutputIntents").flatMap((intent) =>
    dictsAt(pdf, intent, "DestOutputProfile"),
  );
  const xmp = dictAt(pdf, catalog, "Metadata");
  if (!(xmp instanceof PdfStream) || numberAt(pdf, profiles[0], "N") !== 3) return false;
  try {
    const bounds = { maxOutputLength: LONGEST_XMP, finishFlush: constants.Z_SYNC_FLUSH };
    return CLAIM.test(String(xmp.has("Filter") ? inflateSync(xmp.data, bounds) : Buffer.from(xmp.data)));
  } catch {
    // Metadata that cannot be read declares nothing.
    return false;
  }
}

/** Replaces the XMP, so that it claims nothing but this. */
export function setXmp(pdf: PDF, claims: XmpClaims): void {
  const about = { title: pdf.getTitle(), author: pdf.getAuthor(), date: pdf.getCreationDate() };
  const entries = { Type: PdfName.of("Metadata"), Subtype: PdfName.of("XML") };
  pdf.getCatalog().set("Metadata", pdf.createStream(entries, Buffer.from(xmpOf(about, claims))));
  dictAt(pdf, pdf.context.info.trailer, "Info")?.set("Producer", PdfString.fromString("docgate"));
}
