// Reads the objects of an opened PDF. Any value may be a reference, and any chain of references may be a circle.
import { PdfArray, PdfDict, PdfRef, type PDF, type PdfObject } from "@libpdf/core";

export function resolved(pdf: PDF, value: PdfObject | undefined): PdfObject | undefined {
  return value instanceof PdfRef ? (pdf.getObject(value) ?? undefined) : value;
}

export function dictAt(pdf: PDF, holder: PdfDict | undefined, key: string): PdfDict | undefined {
  const value = resolved(pdf, holder?.get(key));
  return value instanceof PdfDict ? value : undefined;
}

export function nameAt(pdf: PDF, holder: PdfDict | undefined, key: string): string | undefined {
  return holder?.getName(key, (ref) => pdf.getObject(ref))?.value;
}

export function numberAt(pdf: PDF, holder: PdfDict | undefined, key: string): number | undefined {
  return holder?.getNumber(key, (ref) => pdf.getObject(ref))?.value;
}

export function textAt(pdf: PDF, holder: PdfDict | undefined, key: string): string | undefined {
  return holder?.getString(key, (ref) => pdf.getObject(ref))?.asString();
}

/** The items of an array, with references left as they are. Any other value counts as an array of one. */
export function itemsAt(pdf: PDF, holder: PdfDict | undefined, key: string): PdfObject[] {
  const value = resolved(pdf, holder?.get(key));
  if (value instanceof PdfArray) return value.toArray();
  return value && value.type !== "null" ? [holder!.get(key)!] : [];
}

export function dictsAt(pdf: PDF, holder: PdfDict | undefined, key: string): PdfDict[] {
  return itemsAt(pdf, holder, key)
    .map((item) => resolved(pdf, item))
    .filter((item) => item instanceof PdfDict);
}

/** The dictionaries of `start`, and all that `keys` lead to from them, each once. */
export function reachedBy(pdf: PDF, start: Iterable<PdfDict>, keys: readonly string[]): PdfDict[] {
  const reached = new Set(start);
  for (const dict of reached) {
    for (const next of keys.flatMap((key) => dictsAt(pdf, dict, key))) reached.add(next);
  }
  return [...reached];
}

export function annotationsOf(pdf: PDF): PdfDict[] {
  return pdf.getPages().flatMap((page) => dictsAt(pdf, page.dict, "Annots"));
}

/** The outline's entries at every level. */
export function bookmarksOf(pdf: PDF): PdfDict[] {
  return reachedBy(pdf, dictsAt(pdf, dictAt(pdf, pdf.getCatalog(), "Outlines"), "First"), ["First", "Next"]);
}

/** Replaces each value that a dictionary or an array holds directly. */
export function replaceValues(holder: PdfObject, replace: (value: PdfObject) => PdfObject): void {
  if (holder instanceof PdfDict) for (const [key, value] of holder) holder.set(key, replace(value));
  if (holder instanceof PdfArray) holder.toArray().forEach((value, index) => holder.set(index, replace(value)));
}
