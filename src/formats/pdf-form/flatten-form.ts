// Makes a form's fields, with their values, a fixed part of its pages.
import {
  Matrix,
  ops,
  PdfArray,
  PdfDict,
  PDFEmbeddedPage,
  PdfName,
  type PDF,
  type PDFPage,
  type PdfStream,
} from "@libpdf/core";
import type { Problem } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import { referenceTo } from "../../finishing/join-navigation.js";
import { loadPdf } from "../../finishing/load-pdf.js";
import { dictAt, itemsAt, reachedBy, resolved } from "../../finishing/pdf-objects.js";
import { append } from "../../package/xml/editing.js";
import type { FontLibrary } from "../../pages/fonts/font-library.js";
import type { Item } from "../../pages/frames.js";
import { writePdf } from "../../pages/pdf/write-pdf.js";
import { drawWidget } from "./draw-widget.js";
import { isBox, optionOf, presetTexts, takesData } from "./read-controls.js";
import { edgesOf, Widget } from "./widget.js";

/** A text, the options that are chosen, or whether a lone box is ticked. */
export type Entry = string[] | boolean;

export interface Filling {
  /** By the fields' names. A field without an entry stays as the file has it. */
  entries: ReadonlyMap<string, Entry>;
  fonts: FontLibrary;
  limits: Limits;
  warn(name: string, warning: Problem): void;
}

/** The side of a square around any page. A PDF's pages are at most this large. */
const EXTENT = 14_400;
/** They would say of the filled pages what held for the empty form. */
const OUTDATED = ["AcroForm", "StructTreeRoot", "MarkInfo", "Metadata", "OutputIntents"];

export async function flattenForm(pdf: PDF, { entries, fonts, limits, warn }: Filling): Promise<void> {
  const widgets = Widget.allOf(pdf);
  if (widgets.length === 0) return;
  const pages = pdf.getPages();
  // The library would give a page that inherits its fonts and pictures empty resources of its own.
  for (const { dict } of pages) {
    const holder = reachedBy(pdf, [dict], ["Parent"]).find((node) => node.has("Resources"));
    if (holder) dict.set("Resources", referenceTo(pdf, dictAt(pdf, holder, "Resources") ?? new PdfDict()));
  }
  const drawn = new Map<PDFPage, Item[]>();
  for (const widget of widgets.filter(({ isShown }) => isShown)) {
    const page = pages[widget.page]!;
    const { appearance, text } = contentOf(widget, entries.get(widget.name));
    if (appearance) stamp(pdf, page, widget, appearance);
    else {
      const drawing = { pdf, fonts, top: EXTENT / 2, warn: (warning: Problem) => warn(widget.name, warning) };
      append(drawn, page, drawWidget(widget, text, drawing));
    }
  }
  await overlay(pdf, drawn, limits);

  const flattened = new Set<unknown>(widgets.map(({ dict }) => dict));
  for (const { dict } of pages.filter(({ dict }) => dict.has("Annots"))) {
    dict.set(
      "Annots",
      new PdfArray(itemsAt(pdf, dict, "Annots").filter((item) => !flattened.has(resolved(pdf, item)))),
    );
  }
  for (const key of OUTDATED) pdf.getCatalog().delete(key);
}

/** The file's own drawing where that shows the right thing, and otherwise the text to draw. */
function contentOf(widget: Widget, entry: Entry | undefined): { appearance?: PdfStream; text: string } {
  if (!takesData(widget)) return { appearance: widget.appearance(), text: "" };
  if (isBox(widget)) {
    const given = Array.isArray(entry) ? entry.includes(optionOf(widget)) : entry;
    const isTicked = given ?? widget.text("V") === widget.onState;
    return { appearance: widget.appearance(isTicked ? widget.onState : "Off"), text: isTicked ? "X" : "" };
  }
  const lines = entry === undefined ? presetTexts(widget) : [entry].flat();
  const text = lines.join("\n").replace(/\r\n?/g, "\n").replaceAll("\t", " ");
  // A list box draws all its options, chosen or not.
  const keepsDrawing = entry === undefined && text !== "" && widget.text("FT") === "Tx";
  return {
    appearance: keepsDrawing ? widget.appearance() : undefined,
    text: widget.is("password") ? text.replace(/./gu, "•") : text,
  };
}

/** Fits the drawing's bounds, as its own matrix turns them, into the widget's. */
function stamp(pdf: PDF, page: PDFPage, widget: Widget, appearance: PdfStream): void {
  const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0] = widget.numbers(appearance, "Matrix");
  const [x1, y1, x2, y2] = edgesOf(widget.numbers(appearance, "BBox"));
  const corners = [x1, x2].flatMap((x) => [y1, y2].flatMap((y) => [a * x + c * y + e, b * x + d * y + f]));
  const [fromLeft, fromBottom, fromRight, fromTop] = edgesOf(corners);
  if (!(fromRight > fromLeft && fromTop > fromBottom)) return;
  const [left, bottom, right, top] = widget.edges;
  const [across, up] = [(right - left) / (fromRight - fromLeft), (top - bottom) / (fromTop - fromBottom)];

  // A page's content finds neither by itself, as a reader of the form does.
  appearance.set("Subtype", PdfName.of("Form"));
  const [shared] = widget.dicts("DR");
  if (shared && !appearance.has("Resources")) appearance.set("Resources", referenceTo(pdf, shared));
  const embedded = new PDFEmbeddedPage(referenceTo(pdf, appearance), page.getMediaBox(), 0, 0);
  paint(page, embedded, new Matrix(across, 0, 0, up, left - fromLeft * across, bottom - fromBottom * up));
}

/** Our own writer sets the text, since it has the fonts for every script. Its pages are laid over the form's. */
async function overlay(pdf: PDF, drawn: ReadonlyMap<PDFPage, Item[]>, limits: Limits): Promise<void> {
  if (drawn.size === 0) return;
  const sheets = [...drawn.values()].map((items) => ({
    width: EXTENT,
    height: EXTENT,
    items: [{ type: "frame" as const, x: EXTENT / 2, y: 0, items }],
  }));
  const source = await loadPdf(await writePdf(sheets, { limits }));
  let resources;
  for (const [index, page] of [...drawn.keys()].entries()) {
    const embedded = await pdf.embedPage(source, index);
    const sheet = pdf.getObject(embedded.ref) as PdfStream;
    // Each page comes with a copy of the same fonts.
    resources ??= referenceTo(pdf, dictAt(pdf, sheet, "Resources")!);
    sheet.set("Resources", resources);
    paint(page, embedded, new Matrix(1, 0, 0, 1, -EXTENT / 2, -EXTENT / 2));
  }
}

function paint(page: PDFPage, drawing: PDFEmbeddedPage, matrix: Matrix): void {
  const name = page.registerXObject(drawing);
  page.drawOperators([
    ops.pushGraphicsState(),
    ops.concatMatrix(matrix),
    ops.paintXObject(name),
    ops.popGraphicsState(),
  ]);
}
