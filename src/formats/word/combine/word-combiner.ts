import { DocgateError } from "../../../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../../../errors/limits.js";
import type { OfficePackage } from "../../../package/office-package.js";
import type { Part } from "../../../package/part.js";
import { kindOf, relativeTarget } from "../../../package/relationships.js";
import { serialize, XML_DECLARATION } from "../../../package/xml/serialize.js";
import {
  child,
  clone,
  descendants,
  element,
  elementsOf,
  removeChildren,
  type XmlElement,
} from "../../../package/xml/tree.js";
import { readGenerated, writeZippedPackage } from "../../../package/zipped-package.js";
import type { Combiner } from "../../contract/format.js";
import { COMBINED_RECORDS } from "../../program/marks.js";
import { ensureChild, insertInOrder } from "../wordml/child-order.js";
import { highestId } from "../wordml/ids.js";
import { dropUnportable } from "../wordml/import/copy-body.js";
import { UniqueIds } from "../wordml/import/unique-ids.js";
import { dropRepeatedShapeTypes } from "../wordml/shape-types.js";
import { isSeparator } from "../wordml/structure.js";
import { ensureRelated, packageDialect, wordContentType } from "../wordml/word-parts.js";
import { CarriedParts, type Adapter } from "./carried-parts.js";
import { OwnLists } from "./own-lists.js";
import { closingParagraph, keepFieldsToRecord, restartFootnotes, startAnew } from "./own-pages.js";

const NOTES = ["footnote", "endnote"];
/** What belongs to a record's text, and comes back with each record that uses it. Comments stay behind. */
const OF_THE_TEXT = /^(header|footer|image|hdphoto|hyperlink|chart\w*|oleObject|package|control|comments\w*)$/;
const LAST_PAGE = "_RecordEnd";
// A zip without its 64-bit extension holds little more.
const MOST_PARTS = 65_000;

/** Joins the documents of one template into one, each in sections of its own. Its time is linear in their number. */
export class WordCombiner implements Combiner {
  #file: CombinedFile | undefined;

  constructor(private readonly limits: Limits) {}

  async add(zipped: Buffer): Promise<void> {
    this.#file ??= new CombinedFile(await readGenerated(zipped, this.limits));
    this.#file.add(await readGenerated(zipped, this.limits));
    if (this.#file.size > this.limits.documentBytes)
      throw limitExceeded(this.limits, "documentBytes", "The combined document is too large");
  }

  finish(): Buffer {
    return this.#file!.write();
  }
}

class CombinedFile {
  readonly #main: Part;
  readonly #parts: CarriedParts;
  readonly #lists: OwnLists;
  readonly #ids: UniqueIds;
  /** The XML of the body so far, and of the notes by kind. Trees of all records would take too much memory. */
  readonly #written = new Map<string, Buffer[]>([["body", []], ...NOTES.map((kind): [string, Buffer[]] => [kind, []])]);
  readonly #blanks = new Map<string, string>();
  readonly #shapeTypes = new Map([...this.#written.keys()].map((kind) => [kind, new Set<string>()]));
  #seenStyles: Buffer[] = [];
  #bytes = 0;
  #lastNote = 0;
  #records = 0;
  /** The latest record, whose last section ends the file unless another follows. */
  #latest: { body: XmlElement; section: XmlElement } | undefined;

  /** `result` is the first document, which lends its styles and settings. */
  constructor(private readonly result: OfficePackage) {
    this.#main = result.main;
    child(this.#main.edit(), "w:body")!.children = [];
    const links = result.relationships(this.#main.name);
    result.setRelationships(
      this.#main.name,
      links.filter((link) => !OF_THE_TEXT.test(kindOf(link))),
    );
    dropUnreachable(result);
    for (const kind of NOTES) {
      const notes = this.#notesIn(result, kind)?.edit();
      if (notes) notes.children = elementsOf(notes).filter(isSeparator);
      this.#lastNote = Math.max(this.#lastNote, highestId(elementsOf(notes), "w:id"));
    }
    this.#parts = new CarriedParts(result);
    this.#lists = new OwnLists(result);
    this.#ids = new UniqueIds(result);
  }

  get size(): number {
    return this.#bytes + this.#parts.bytes;
  }

  add(source: OfficePackage): void {
    this.#closeLatest();
    const { root } = source.main;
    const body = child(root, "w:body")!;
    const section = ensureChild(body, "w:sectPr");
    const sections = descendants(body, "w:sectPr");
    this.#records++;
    const lastPage = `${LAST_PAGE}${this.#records}`;
    const moveToLists = this.#lists.forRecord(source);
    const adapter: Adapter = {
      isPerRecord: ({ bytes }) =>
        /\b(PAGE|NOTE)?REF\b|<w:numId\b/.test(bytes.toString()) || (sections.length > 1 && bytes.includes("NUMPAGES")),
      story: (story) => {
        dropUnportable(story);
        keepFieldsToRecord(story, sections.length > 1 ? ` PAGEREF ${lastPage}` : " SECTIONPAGES");
        moveToLists(story);
        this.#ids.claim(story);
      },
    };
    removeChildren(body, "w:sectPr");
    if (sections.length > 1) {
      const id = { "w:id": "2000000000" };
      closingParagraph(body).children.push(
        element("w:bookmarkStart", { ...id, "w:name": lastPage }),
        element("w:bookmarkEnd", { ...id }),
      );
    }
    const text = element("text", {}, [body, section]);
    adapter.story(text);
    this.#parts.relink(text, source, source.main, this.#main.name, adapter);
    const notes = NOTES.map((kind) => this.#takeNotes(kind, body, source, adapter));
    this.#ids.updateReferences();
    NOTES.forEach((kind, index) => this.#keep(kind, notes[index]!));
    if (sections.length === 1 && notes[0]!.children.length > 0) restartFootnotes(section);
    startAnew(sections, (name) => this.#blank(name === "w:headerReference" ? "header" : "footer"));
    this.#main.root.attributes = { ...root.attributes, ...this.#main.root.attributes };
    this.#addStyles(source);
    this.#latest = { body, section };
  }

  write(): Buffer {
    const { body, section } = this.#latest!;
    body.children.push(section);
    this.#keep("body", body);
    this.#parts.finish();
    this.#lists.finish();
    this.#fill(this.#main, child(this.#main.root, "w:body")!, "body");
    for (const kind of NOTES) {
      const part = this.#notesIn(this.result, kind);
      if (part) this.#fill(part, part.root, kind);
    }
    if (this.result.parts.length > MOST_PARTS)
      throw new DocgateError(
        "LIMIT_EXCEEDED",
        `The combined document would have more than ${MOST_PARTS} headers, footers and pictures. Combine fewer records.`,
      );
    return writeZippedPackage(this.result);
  }

  #closeLatest(): void {
    if (!this.#latest) return;
    const { body, section } = this.#latest;
    insertInOrder(ensureChild(closingParagraph(body), "w:pPr"), section);
    this.#keep("body", body);
  }

  #keep(kind: string, holder: XmlElement): void {
    dropRepeatedShapeTypes(holder, this.#shapeTypes.get(kind));
    const xml = Buffer.from(elementsOf(holder).map(serialize).join(""));
    this.#written.get(kind)!.push(xml);
    this.#bytes += xml.length;
  }

  #fill(part: Part, holder: XmlElement, kind: string): void {
    holder.children.push(COMBINED_RECORDS);
    const [start, end] = (XML_DECLARATION + serialize(part.root)).split(COMBINED_RECORDS);
    this.result.add(
      part.name,
      part.contentType,
      Buffer.concat([Buffer.from(start!), ...this.#written.get(kind)!, Buffer.from(end!)]),
    );
  }

  #notesIn(wordPackage: OfficePackage, kind: string): Part | undefined {
    return wordPackage.related(this.#main.name, `${kind}s`)[0];
  }

  /** In the order of the text, which is the order that LibreOffice reads them in. */
  #takeNotes(kind: string, body: XmlElement, source: OfficePackage, adapter: Adapter): XmlElement {
    const taken = element("notes");
    const references = descendants(body, `w:${kind}Reference`);
    const from = references.length > 0 && this.#notesIn(source, kind);
    if (!from) return taken;
    const byId = new Map(elementsOf(from.root).map((note) => [note.attributes["w:id"], note]));
    for (const { attributes } of references) {
      const note = clone(byId.get(attributes["w:id"]) ?? element(`w:${kind}`, {}, [element("w:p")]));
      this.#lastNote++;
      attributes["w:id"] = String(this.#lastNote);
      note.attributes["w:id"] = String(this.#lastNote);
      taken.children.push(note);
    }
    const to = ensureRelated(this.result, `${kind}s`);
    to.edit().attributes = { ...from.root.attributes, ...to.root.attributes };
    adapter.story(taken);
    this.#parts.relink(taken, source, from, to.name, adapter);
    return taken;
  }

  #blank(kind: "header" | "footer"): string {
    if (!this.#blanks.has(kind)) {
      const root = element(
        kind === "header" ? "w:hdr" : "w:ftr",
        { "xmlns:w": packageDialect(this.result).namespaces.w },
        [element("w:p")],
      );
      const { name } = this.result.add(this.result.unusedName(`word/${kind}-blank.xml`), wordContentType(kind), root);
      const link = {
        id: "",
        type: this.result.relationshipType(kind),
        target: relativeTarget(this.#main.name, name),
        external: false,
      };
      this.#blanks.set(kind, this.#parts.relate(this.#main.name, link));
    }
    return this.#blanks.get(kind)!;
  }

  /** Rich text and inserted documents may bring styles that the first record did not need. */
  #addStyles(source: OfficePackage): void {
    const [theirs] = source.related(this.#main.name, "styles");
    if (!theirs || this.#seenStyles.some((bytes) => bytes.equals(theirs.bytes))) return;
    this.#seenStyles = [theirs.bytes, ...this.#seenStyles.slice(0, 7)];
    const own = ensureRelated(this.result, "styles").edit();
    const known = new Set(elementsOf(own, "w:style").map(({ attributes }) => attributes["w:styleId"]));
    own.children.push(
      ...elementsOf(theirs.root, "w:style").filter(({ attributes }) => !known.has(attributes["w:styleId"])),
    );
  }
}

function dropUnreachable(wordPackage: OfficePackage): void {
  const reached = new Set([""]);
  for (const name of reached) for (const part of wordPackage.related(name)) reached.add(part.name);
  for (const { name } of wordPackage.parts) if (!reached.has(name) && !name.endsWith(".rels")) wordPackage.remove(name);
}
