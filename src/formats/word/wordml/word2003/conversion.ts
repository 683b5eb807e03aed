import { getOrAdd } from "../../../../collections/get-or-add.js";
import { limitExceeded, type Limits } from "../../../../errors/limits.js";
import { OfficePackage } from "../../../../package/office-package.js";
import { relativeTarget, type Relationship } from "../../../../package/relationships.js";
import { NAMESPACES } from "../../../../package/xml/namespaces.js";
import { element, textOf, type XmlElement, type XmlNode } from "../../../../package/xml/tree.js";
import { wordContentType } from "../word-parts.js";
import { findBinaries, readBinary } from "./binaries.js";
import { keyOf } from "./vocabulary/values.js";

export type NoteKind = "footnote" | "endnote";
type ContentConverter = (parent: XmlElement, conversion: Conversion) => XmlNode[];

const MAIN_PART = "word/document.xml";

const DECLARATIONS = Object.fromEntries(
  (["w", "r", "v", "o", "w10"] as const).map((prefix) => [`xmlns:${prefix}`, NAMESPACES[prefix]]),
);
const SEPARATORS = { separator: "-1", continuationSeparator: "0", continuationNotice: "1" };
const FIRST_NOTE_ID = 2;

/** The package in the making: what Word 2003 keeps in line goes into parts of its own here. */
export class Conversion {
  /** What could not be carried, by the Word 2003 element concerned. */
  readonly losses = new Map<XmlElement, string>();
  readonly #package: OfficePackage;
  readonly #binaries: Map<XmlElement, XmlElement>;
  readonly #relationships = new Map<string, Map<string, Relationship>>();
  readonly #media = new Map<string, string | undefined>();
  readonly #notes = { footnote: [] as XmlElement[], endnote: [] as XmlElement[] };
  readonly #separators = new Map<NoteKind, XmlElement[]>();
  readonly #comments = new Map<string, XmlElement>();
  readonly #ids = new Map<string, string>();
  readonly #counts = { header: 0, footer: 0, image: 0, mediaBytes: 0 };
  #part = MAIN_PART;

  constructor(
    root: XmlElement,
    private readonly limits: Limits,
    private readonly convertContent: ContentConverter,
  ) {
    this.#package = new OfficePackage(limits);
    this.#binaries = findBinaries(root);
  }

  /** The part that content is being converted for. */
  get part(): string {
    return this.#part;
  }

  warn(node: XmlElement, message: string): void {
    if (!this.losses.has(node)) this.losses.set(node, message);
  }

  content(parent: XmlElement): XmlNode[] {
    return this.convertContent(parent, this);
  }

  /** A number for an annotation's id, which Word 2003 lets be any text. */
  idOf(annotation: XmlElement): string {
    const given = annotation.attributes["aml:id"] ?? "";
    if (!this.#ids.has(given)) this.#ids.set(given, String(this.#ids.size));
    return this.#ids.get(given)!;
  }

  /** Relates the current part to a URL. */
  link(kind: "hyperlink" | "image", url: string): string {
    return this.#relate(this.#part, `${NAMESPACES.r}/${kind}`, url, true);
  }

  /** Relates the current part to the stored picture that `node` shows, if there is one that can be read. */
  picture(node: XmlElement): string | undefined {
    const binary = this.#binaries.get(node);
    if (!binary) return undefined;
    const base64 = textOf(binary);
    if (!this.#media.has(base64)) this.#media.set(base64, this.#addMedia(base64));
    const name = this.#media.get(base64);
    return name && this.#relatePart(this.#part, "image", name);
  }

  /** Adds `word/<name>.xml`, related to the main part as `kind`. */
  addPart(kind: string, rootName: string, children: () => XmlNode[], name = kind): string {
    const part = `word/${name}.xml`;
    const root = element(rootName, { ...DECLARATIONS }, this.#within(part, children));
    this.#package.add(part, wordContentType(kind), root);
    return this.#relatePart(MAIN_PART, kind, part);
  }

  /** Adds a part that the package itself refers to. */
  addTopPart(name: string, contentType: string, relationshipType: string, root: XmlElement): void {
    this.#package.add(name, contentType, root);
    this.#relate("", relationshipType, name, false);
  }

  addMainPart(children: XmlNode[]): void {
    const root = element("w:document", { ...DECLARATIONS }, children);
    this.addTopPart(MAIN_PART, wordContentType("document.main"), `${NAMESPACES.r}/officeDocument`, root);
  }

  addPageStory(kind: "header" | "footer", node: XmlElement): string {
    const rootName = kind === "header" ? "w:hdr" : "w:ftr";
    return this.addPart(kind, rootName, () => this.content(node), `${kind}${++this.#counts[kind]}`);
  }

  addNote(kind: NoteKind, node: XmlElement): string {
    const id = String(FIRST_NOTE_ID + this.#notes[kind].length);
    const note = element(`w:${kind}`, { "w:id": id });
    this.#notes[kind].push(note);
    note.children = this.#within(`word/${kind}s.xml`, () => this.content(node));
    return id;
  }

  /** Takes the lines that stand above the notes, and returns the references to them that the settings hold. */
  addSeparators(kind: NoteKind, given: XmlElement[]): XmlElement[] {
    if (given.length === 0 && this.#notes[kind].length === 0) return [];
    const separators = Object.entries(SEPARATORS).flatMap(([type, id]) => {
      const node = given.find(({ attributes }) => keyOf(attributes["w:type"] ?? "") === keyOf(type));
      if (!node && type === "continuationNotice") return [];
      const children = node
        ? this.#within(`word/${kind}s.xml`, () => this.content(node))
        : [element("w:p", {}, [element("w:r", {}, [element(`w:${type}`)])])];
      return element(`w:${kind}`, { "w:type": type, "w:id": id }, children);
    });
    this.#separators.set(kind, separators);
    return separators.map(({ name, attributes }) => element(name, { "w:id": attributes["w:id"]! }));
  }

  addComment(comment: XmlElement, content: XmlElement): void {
    const id = comment.attributes["w:id"]!;
    if (this.#comments.has(id)) return;
    this.#comments.set(id, comment);
    comment.children = this.#within("word/comments.xml", () => this.content(content));
  }

  finish(): OfficePackage {
    for (const kind of ["footnote", "endnote"] as const) {
      const separators = this.#separators.get(kind);
      if (separators) this.addPart(`${kind}s`, `w:${kind}s`, () => [...separators, ...this.#notes[kind]]);
    }
    if (this.#comments.size > 0) this.addPart("comments", "w:comments", () => [...this.#comments.values()]);
    for (const [part, found] of this.#relationships) this.#package.setRelationships(part, [...found.values()]);
    return this.#package;
  }

  #within<Result>(part: string, convert: () => Result): Result {
    const outer = this.#part;
    this.#part = part;
    const result = convert();
    this.#part = outer;
    return result;
  }

  #addMedia(base64: string): string | undefined {
    const file = readBinary(base64, this.limits);
    if (!file) return undefined;
    this.#counts.mediaBytes += file.bytes.length;
    if (this.#counts.mediaBytes > this.limits.templateUnpackedBytes) {
      throw limitExceeded(this.limits, "templateUnpackedBytes", "The pictures are too large once unpacked");
    }
    return this.#package.add(`word/media/image${++this.#counts.image}.${file.extension}`, file.contentType, file.bytes)
      .name;
  }

  #relatePart(source: string, kind: string, part: string): string {
    return this.#relate(source, `${NAMESPACES.r}/${kind}`, relativeTarget(source, part), false);
  }

  #relate(source: string, type: string, target: string, external: boolean): string {
    const known = getOrAdd(this.#relationships, source, () => new Map());
    // Links are never shared: a marker in a target may mean something else at each place.
    const key = external ? String(known.size) : target;
    if (!known.has(key)) known.set(key, { id: `rId${known.size + 1}`, type, target, external });
    return known.get(key)!.id;
  }
}
