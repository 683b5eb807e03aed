import { PDF, PdfArray, PdfBool, PdfDict, PdfName, PdfNumber, PdfString, type PdfObject } from "@libpdf/core";
import { setXmp } from "./archive.js";
import { partBookmark, referenceTo, resolveNamedPlaces, setOutline, topBookmarks } from "./join-navigation.js";
import { mover } from "./mover.js";
import { dictAt, dictsAt, itemsAt, nameAt, resolved } from "./pdf-objects.js";

/** A new PDF that takes over the objects of opened ones. */
export class JoinedPdf {
  readonly #pdf = PDF.create();
  readonly #trees: PdfObject[] = [];
  readonly #bookmarks: PdfDict[] = [];
  readonly #form = { fields: [] as PdfObject[], fonts: new PdfDict(), needsAppearances: false };
  readonly #layers = { all: [] as PdfObject[], hidden: [] as PdfObject[], usages: [] as PdfObject[] };
  #pages = 0;

  takeWhole(source: PDF, hash: Buffer): PDF {
    const move = mover(source, this.#pdf);
    this.#takeAbout(
      source,
      move,
      [...source.getCatalog().keys()].map(({ value }) => value),
    );
    return this.#identified(hash);
  }

  add(source: PDF, index: number, title: string | undefined): void {
    const pdf = this.#pdf;
    const catalog = source.getCatalog();
    const tree = dictAt(source, catalog, "Pages")!;
    const firstPage = source.getPage(0)!.ref;
    resolveNamedPlaces(source);
    const own = topBookmarks(source);
    const form = formOf(source);
    const layers = layersOf(source);

    // All is read by now, so it may be moved. A part's tree of pages goes whole, with what its pages inherit from it.
    const move = mover(source, pdf);
    this.#trees.push(move(catalog.get("Pages")!));
    tree.set("Parent", pdf.getCatalog().get("Pages")!);
    this.#pages += source.getPageCount();
    for (const bookmark of own) move(bookmark);
    for (const bookmark of title === undefined ? own : [partBookmark(pdf, title, move(firstPage), own)]) {
      this.#bookmarks.push(bookmark);
    }
    for (const list of ["all", "hidden", "usages"] as const) {
      for (const item of layers[list]) this.#layers[list].push(move(item));
    }
    if (form.fields.length > 0) this.#addForm(form, move, index);
    if (index === 0) this.#takeAbout(source, move, ["Lang", "ViewerPreferences", "OutputIntents"]);
    if (source.version > pdf.version) pdf.context.info.version = source.version;
  }

  finish(hash: Buffer, isArchival: boolean): PDF {
    const pdf = this.#pdf;
    const catalog = pdf.getCatalog();
    const root = dictAt(pdf, catalog, "Pages")!;
    root.set("Kids", new PdfArray(this.#trees));
    root.set("Count", PdfNumber.of(this.#pages));
    setOutline(pdf, this.#bookmarks);

    const { fields, fonts, needsAppearances } = this.#form;
    if (fields.length > 0) {
      const form = { DR: PdfDict.of({ Font: fonts }), NeedAppearances: PdfBool.of(needsAppearances) };
      catalog.set("AcroForm", pdf.createDict({ ...form, Fields: new PdfArray(fields) }));
    }
    const { all, hidden, usages } = this.#layers;
    if (all.length > 0) {
      const shown = PdfDict.of({ Name: PdfString.fromString("Default"), OFF: new PdfArray(hidden) });
      if (usages.length > 0) shown.set("AS", new PdfArray(usages));
      catalog.set("OCProperties", PdfDict.of({ OCGs: new PdfArray(all), D: shown }));
    }
    if (isArchival) setXmp(pdf, { archivePart: 2 });
    else catalog.delete("OutputIntents");
    return this.#identified(hash);
  }

  /** Fields of one name share one value, so each part's fields get a parent with a name of its own. */
  #addForm({ fields, fonts, defaults, needsAppearances }: Form, move: Move, index: number): void {
    const parent = PdfDict.of({ T: PdfString.fromString(`part${index + 1}`) });
    for (const [key, value] of defaults) parent.set(key, move(value));
    for (const field of fields) move(field);
    parent.set("Kids", new PdfArray(fields.map((field) => referenceTo(this.#pdf, field))));
    const reference = this.#pdf.register(parent);
    for (const field of fields) field.set("Parent", reference);
    this.#form.fields.push(reference);
    for (const [name, font] of fonts) if (!this.#form.fonts.has(name)) this.#form.fonts.set(name, move(font));
    this.#form.needsAppearances ||= needsAppearances;
  }

  #takeAbout(source: PDF, move: Move, keys: readonly string[]): void {
    const catalog = source.getCatalog();
    const entries = keys.filter((key) => catalog.has(key)).map((key) => [key, catalog.get(key)!] as const);
    for (const [key, value] of entries) this.#pdf.getCatalog().set(key, move(value));
    const info = dictAt(source, source.context.info.trailer, "Info") ?? new PdfDict();
    move(info);
    this.#pdf.context.info.trailer.set("Info", referenceTo(this.#pdf, info));
  }

  #identified(hash: Buffer): PDF {
    const id = PdfString.fromBytes(hash.subarray(0, 16));
    this.#pdf.context.info.trailer.set("ID", PdfArray.of(id, id));
    return this.#pdf;
  }
}

type Move = ReturnType<typeof mover>;

interface Form {
  fields: PdfDict[];
  fonts: [PdfName, PdfObject][];
  /** What fields inherit from the form. */
  defaults: [PdfName, PdfObject][];
  needsAppearances: boolean;
}

function formOf(pdf: PDF): Form {
  const form = dictAt(pdf, pdf.getCatalog(), "AcroForm");
  return {
    fields: dictsAt(pdf, form, "Fields"),
    fonts: [...(dictAt(pdf, dictAt(pdf, form, "DR"), "Font") ?? [])],
    defaults: [...(form ?? [])].filter(([{ value }]) => value === "DA" || value === "Q"),
    needsAppearances: resolved(pdf, form?.get("NeedAppearances")) === PdfBool.TRUE,
  };
}

/** Without these lists, a reader would show the layers that a part hides. */
function layersOf(pdf: PDF): Record<"all" | "hidden" | "usages", PdfObject[]> {
  const layers = dictAt(pdf, pdf.getCatalog(), "OCProperties");
  const state = dictAt(pdf, layers, "D");
  const all = itemsAt(pdf, layers, "OCGs");
  const shown = new Set<unknown>(dictsAt(pdf, state, "ON"));
  const hidden =
    nameAt(pdf, state, "BaseState") === "OFF"
      ? all.filter((layer) => !shown.has(resolved(pdf, layer)))
      : itemsAt(pdf, state, "OFF");
  return { all, hidden, usages: itemsAt(pdf, state, "AS") };
}
