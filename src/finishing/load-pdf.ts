import { PDF, PdfNumber, PdfRef, PdfString, type PdfObject } from "@libpdf/core";
import { replaceValues } from "./pdf-objects.js";

/** The library writes five decimals, which would scale a font whose matrix holds 1/2048. */
class ExactNumber extends PdfNumber {
  override toBytes(writer: Parameters<PdfNumber["toBytes"]>[0]): void {
    writer.writeAscii(this.value.toFixed(12).replace(/\.?0+$/, ""));
  }
}

function exact(value: PdfObject): PdfObject {
  if (value instanceof PdfNumber && !value.isInteger()) return new ExactNumber(value.value);
  // The library does not escape a carriage return, which would be read back as a line feed.
  return value instanceof PdfString && value.bytes.includes(13) ? PdfString.fromBytes(value.bytes) : value;
}

/** Reads all that `start` leads to, and makes it fit to be saved as it was. Returns undefined for a missing object. */
export function readObjects(pdf: PDF, start: readonly PdfObject[]): Set<PdfObject | undefined> {
  const objects = new Set<PdfObject | undefined>(start);
  for (const object of objects) {
    if (object instanceof PdfRef) {
      const target = pdf.getObject(object) ?? undefined;
      if (target && exact(target) !== target) pdf.context.registry.addLoaded(object, exact(target));
      objects.add(target);
    } else if (object) {
      replaceValues(object, (value) => {
        if (["ref", "dict", "stream", "array"].includes(value.type)) objects.add(value);
        return exact(value);
      });
    }
  }
  return objects;
}

/** Opens a PDF that docgate or its LibreOffice has made. Any other goes through `openPdf`. */
export async function loadPdf(bytes: Uint8Array): Promise<PDF> {
  const pdf = await PDF.load(bytes);
  readObjects(pdf, [pdf.context.info.trailer]);
  return pdf;
}
