// Each list names what is kept. Scripts, launch actions, media and embedded files are in none of them.
import { PdfArray, PdfDict, type PDF } from "@libpdf/core";
import {
  annotationsOf,
  bookmarksOf,
  dictAt,
  dictsAt,
  itemsAt,
  nameAt,
  reachedBy,
  resolved,
  textAt,
} from "./pdf-objects.js";

const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

const CATALOG = names(`Type Version Pages PageLabels PageLayout PageMode ViewerPreferences Lang Outlines Dests Names
  AcroForm OCProperties MarkInfo StructTreeRoot Metadata OutputIntents`);
const NAME_TREES = names("Dests");
const FORM = names("Fields DR DA Q NeedAppearances");
const PAGE = names(`Type Parent Kids Count Resources Contents MediaBox CropBox BleedBox TrimBox ArtBox Rotate UserUnit
  Group Annots StructParents Tabs`);
const BOOKMARK = names("Type Title Parent Prev Next First Last Count Dest A C F");
const ANNOTATION_KINDS =
  names(`Link Widget Text FreeText Line Square Circle Polygon PolyLine Highlight Underline Squiggly
  StrikeOut Stamp Caret Ink Popup Watermark Redact`);
const ANNOTATION_OR_FIELD =
  names(`Type Subtype Rect Contents P NM M F AP AS Border C StructParent OC A Dest H QuadPoints
  BS BE T Popup CA RC CreationDate IRT Subj RT IT Open Name State StateModel DA Q DS CL RD LE L IC LL LLE Cap Vertices
  InkList Rotate MK Parent Kids FT TU TM Ff V DV Opt TI I MaxLen`);
const ACTION_KINDS = new Map([
  ["GoTo", names("Type S D")],
  ["URI", names("Type S URI")],
]);
const ADDRESS = /^(https?:|mailto:|tel:|www\.)/i;

/** What a reader of the original would miss, by the key that held it. */
const MISSED = new Map([
  ...["AA", "JavaScript", "Next"].map((key) => [key, "scripts or actions"] as const),
  ["EmbeddedFiles", "attached files"],
  ["XFA", "an XFA form"],
]);

/** Leaves pages, links to places and to the web, bookmarks, comments and fields. Returns what a reader would miss. */
export function stripPdf(pdf: PDF): string[] {
  const missed = new Set<string>();

  function keep(dict: PdfDict | undefined, kept: ReadonlySet<string>): void {
    for (const { value: key } of [...(dict?.keys() ?? [])]) {
      if (kept.has(key)) continue;
      dict!.delete(key);
      if (MISSED.has(key)) missed.add(MISSED.get(key)!);
    }
  }

  function keepAction(holder: PdfDict, key: string): void {
    const action = dictAt(pdf, holder, key);
    const kind = nameAt(pdf, action, "S") ?? "";
    const kept = ACTION_KINDS.get(kind);
    if (kept && (kind !== "URI" || ADDRESS.test(textAt(pdf, action, "URI") ?? ""))) return keep(action, kept);
    holder.delete(key);
    if (action) missed.add("scripts or actions");
  }

  const isKnown = (annotation: PdfDict): boolean => ANNOTATION_KINDS.has(nameAt(pdf, annotation, "Subtype") ?? "");
  const catalog = pdf.getCatalog();
  const form = dictAt(pdf, catalog, "AcroForm");
  const annotations = annotationsOf(pdf);
  const unknown = annotations.filter((annotation) => !isKnown(annotation));
  if (unknown.length > 0) missed.add("media or attached files");
  // The structure tree may still point at them.
  for (const annotation of unknown) keep(annotation, new Set());

  const pageTree = new Set(reachedBy(pdf, dictsAt(pdf, catalog, "Pages"), ["Kids"]));
  const start = [...annotations, ...dictsAt(pdf, form, "Fields")];
  for (const item of reachedBy(pdf, start, ["Parent", "Kids", "Popup", "IRT"])) {
    if (pageTree.has(item)) continue;
    keep(item, ANNOTATION_OR_FIELD);
    keepAction(item, "A");
    // A signature holds for the bytes of the original alone.
    if (!dictAt(pdf, item, "V")?.has("ByteRange")) continue;
    item.delete("V");
    missed.add("a digital signature");
  }
  for (const bookmark of bookmarksOf(pdf)) {
    keep(bookmark, BOOKMARK);
    keepAction(bookmark, "A");
  }
  for (const node of pageTree) {
    keep(node, PAGE);
    const left = itemsAt(pdf, node, "Annots").filter((item) => {
      const annotation = resolved(pdf, item);
      return annotation instanceof PdfDict && isKnown(annotation);
    });
    if (node.has("Annots")) node.set("Annots", new PdfArray(left));
  }
  keepAction(catalog, "OpenAction");
  keep(form, FORM);
  keep(dictAt(pdf, catalog, "Names"), NAME_TREES);
  keep(catalog, CATALOG);
  return [...missed];
}
