// Links and bookmarks of PDFs that are joined.
import { PdfArray, PdfDict, PdfName, PdfNumber, PdfString, type PDF, type PdfObject, type PdfRef } from "@libpdf/core";
import {
  annotationsOf,
  bookmarksOf,
  dictAt,
  dictsAt,
  itemsAt,
  nameAt,
  numberAt,
  reachedBy,
  resolved,
} from "./pdf-objects.js";

function keyOf(name: PdfObject | undefined): string | undefined {
  if (name instanceof PdfString) return Buffer.from(name.bytes).toString("latin1");
  return name instanceof PdfName ? name.value : undefined;
}

/** Lets each link lead straight to its page, since two parts may use the same name for different places. */
export function resolveNamedPlaces(pdf: PDF): void {
  const catalog = pdf.getCatalog();
  const places = new Map<string | undefined, PdfObject | undefined>();
  for (const [name, place] of dictAt(pdf, catalog, "Dests") ?? []) places.set(name.value, place);
  for (const node of reachedBy(pdf, dictsAt(pdf, dictAt(pdf, catalog, "Names"), "Dests"), ["Kids"])) {
    const pairs = itemsAt(pdf, node, "Names");
    for (let at = 0; at < pairs.length; at += 2) places.set(keyOf(resolved(pdf, pairs[at])), pairs[at + 1]);
  }
  for (const link of [...annotationsOf(pdf), ...bookmarksOf(pdf)]) {
    const action = dictAt(pdf, link, "A");
    const name = keyOf(resolved(pdf, nameAt(pdf, action, "S") === "GoTo" ? action!.get("D") : link.get("Dest")));
    if (name === undefined) continue;
    const named = resolved(pdf, places.get(name));
    const place = named instanceof PdfDict ? named.get("D") : named;
    link.delete("A");
    if (place) link.set("Dest", place);
    else link.delete("Dest");
  }
}

/** The first level of the outline, cut loose from its root. */
export function topBookmarks(pdf: PDF): PdfDict[] {
  const top = reachedBy(pdf, dictsAt(pdf, dictAt(pdf, pdf.getCatalog(), "Outlines"), "First"), ["Next"]);
  for (const bookmark of top) for (const key of ["Parent", "Prev", "Next"]) bookmark.delete(key);
  return top;
}

/** A bookmark for a whole part, with the part's own folded away beneath it. */
export function partBookmark(pdf: PDF, title: string, page: PdfObject, children: readonly PdfDict[]): PdfDict {
  const bookmark = PdfDict.of({
    Title: PdfString.fromBytes(PdfString.fromString(title).bytes),
    Dest: PdfArray.of(page, PdfName.of("Fit")),
  });
  if (children.length > 0) bookmark.set("Count", PdfNumber.of(-adopt(pdf, bookmark, children)));
  return bookmark;
}

export function setOutline(pdf: PDF, bookmarks: readonly PdfDict[]): void {
  if (bookmarks.length === 0) return;
  const root = PdfDict.of({ Type: PdfName.of("Outlines") });
  root.set("Count", PdfNumber.of(adopt(pdf, root, bookmarks)));
  pdf.getCatalog().set("Outlines", referenceTo(pdf, root));
}

export function referenceTo(pdf: PDF, dict: PdfDict): PdfRef {
  return pdf.context.getRef(dict) ?? pdf.register(dict);
}

/** Returns how many bookmarks show when the parent is open. */
function adopt(pdf: PDF, parent: PdfDict, children: readonly PdfDict[]): number {
  const references = children.map((child) => referenceTo(pdf, child));
  for (const [index, child] of children.entries()) {
    child.set("Parent", referenceTo(pdf, parent));
    if (index > 0) child.set("Prev", references[index - 1]!);
    if (index < children.length - 1) child.set("Next", references[index + 1]!);
  }
  parent.set("First", references[0]!);
  parent.set("Last", references.at(-1)!);
  return children.reduce((count, child) => count + 1 + Math.max(0, numberAt(pdf, child, "Count") ?? 0), 0);
}
