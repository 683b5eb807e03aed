import { PdfDict, PdfName, PdfNumber, PdfStream, PdfString, type PDF, type PdfObject } from "@libpdf/core";
import {
  dictAt,
  dictsAt,
  itemsAt,
  nameAt,
  numberAt,
  reachedBy,
  resolved,
  textAt,
} from "../../finishing/pdf-objects.js";

/** The bits of a field's `Ff`, counted from 1 as the standard does. */
const FIELD_FLAGS = { required: 2, multiline: 13, password: 14, push: 17, editable: 19, multiple: 22, comb: 25 };
const HIDDEN = 2;
const PRINTED = 4;

export type Edges = [left: number, bottom: number, right: number, top: number];

/** One place on a page where a field of a form shows. */
export class Widget {
  /** The field's full name. Widgets of one name show one value. */
  readonly name: string;
  readonly edges: Edges;
  /** Itself, then all that it inherits from. */
  readonly #chain: PdfDict[];

  /** Found through the pages, since a file that was joined from others often leaves fields out of its form's list. */
  static allOf(pdf: PDF): Widget[] {
    return pdf
      .getPages()
      .flatMap(({ dict, index }) => dictsAt(pdf, dict, "Annots").map((annotation) => ({ annotation, index })))
      .filter(({ annotation }) => nameAt(pdf, annotation, "Subtype") === "Widget")
      .map(({ annotation, index }) => new Widget(pdf, annotation, index));
  }

  private constructor(
    private readonly pdf: PDF,
    readonly dict: PdfDict,
    readonly page: number,
  ) {
    const fields = reachedBy(pdf, [dict], ["Parent"]);
    this.name = fields
      .flatMap((field) => textAt(pdf, field, "T") ?? [])
      .reverse()
      .join(".");
    this.#chain = [...fields, ...dictsAt(pdf, pdf.getCatalog(), "AcroForm")];
    this.edges = edgesOf(this.numbers(dict, "Rect"));
  }

  /** A button that is not printed, such as "Reset", belongs to the screen alone. */
  get isShown(): boolean {
    const flags = numberAt(this.pdf, this.dict, "F") ?? 0;
    const [left, bottom, right, top] = this.edges;
    return right > left && top > bottom && !(flags & HIDDEN) && (!this.is("push") || Boolean(flags & PRINTED));
  }

  /** The state in which a box is ticked. */
  get onState(): string {
    const states = dictAt(this.pdf, dictAt(this.pdf, this.dict, "AP"), "N");
    const names = states instanceof PdfStream ? [] : [...(states?.keys() ?? [])];
    return names.find(({ value }) => value !== "Off")?.value ?? "Yes";
  }

  /** Its place among the widgets of its field. */
  get position(): number {
    return Math.max(0, dictsAt(this.pdf, this.#chain[1], "Kids").indexOf(this.dict));
  }

  is(flag: keyof typeof FIELD_FLAGS): boolean {
    return Boolean((this.number("Ff") >> (FIELD_FLAGS[flag] - 1)) & 1);
  }

  number(key: string): number {
    return numberAt(this.pdf, this.#holderOf(key), key) ?? 0;
  }

  text(key: string): string {
    return this.lists(key)[0]?.[0] ?? "";
  }

  /** The items of an array, each as one text or a pair of them. */
  lists(key: string): string[][] {
    return itemsAt(this.pdf, this.#holderOf(key), key).map((item) =>
      itemsAt(this.pdf, PdfDict.of({ item }), "item").map((member) => textOf(resolved(this.pdf, member))),
    );
  }

  /** The dictionaries under this key, its own first. */
  dicts(key: string): PdfDict[] {
    return this.#chain.flatMap((holder) => dictAt(this.pdf, holder, key) ?? []);
  }

  numbers(holder: PdfDict | undefined, key: string): number[] {
    const items = itemsAt(this.pdf, holder, key).map((item) => resolved(this.pdf, item));
    return items.map((item) => (item instanceof PdfNumber ? item.value : 0));
  }

  /** How the file draws it. A box has one drawing for each state. */
  appearance(state = nameAt(this.pdf, this.dict, "AS") ?? "Off"): PdfStream | undefined {
    const normal = dictAt(this.pdf, dictAt(this.pdf, this.dict, "AP"), "N");
    const drawing = normal instanceof PdfStream ? normal : dictAt(this.pdf, normal, state);
    return drawing instanceof PdfStream && drawing.data.length > 0 ? drawing : undefined;
  }

  #holderOf(key: string): PdfDict | undefined {
    return this.#chain.find((holder) => holder.has(key));
  }
}

/** The smallest rectangle around points, which come as x and y by turns. */
export function edgesOf(points: readonly number[]): Edges {
  const [xs, ys] = [0, 1].map((side) => points.slice(0, 8).filter((_, index) => index % 2 === side));
  return [Math.min(...xs!), Math.min(...ys!), Math.max(...xs!), Math.max(...ys!)];
}

function textOf(value: PdfObject | undefined): string {
  if (value instanceof PdfString) return value.asString();
  return value instanceof PdfName ? value.value : "";
}
