import { posix } from "node:path";
import type { Limits } from "../../../errors/limits.js";
import type { OfficePackage } from "../../../package/office-package.js";
import type { Part } from "../../../package/part.js";
import { kindOf } from "../../../package/relationships.js";
import { XML_DECLARATION } from "../../../package/xml/serialize.js";
import { walk, type XmlElement } from "../../../package/xml/tree.js";
import type { Packed } from "../../../package/zip/entry.js";
import type { TextPiece } from "../../../package/zip/fresh-text.js";
import { splice } from "../../../package/zip/splice.js";
import { unusedWord } from "../../program/render-state.js";
import type { Job } from "./output.js";
import { linkAttributesOf, type Writer } from "./xml-writer.js";

/** A relationship of the template. */
export interface Link {
  id: string;
  type: string;
  kind: string;
  address: string;
  external: boolean;
  target: Part | undefined;
  /** True when its part's XML names it. A document then has it only if that markup is written. */
  isNamed: boolean;
}

export type PartWriter = (job: Job) => TextPiece[];

const LONGEST_REMEMBERED = 16 * 1024;

/** The parts of a template, and how to write those that a document changes. */
export class TemplateParts {
  readonly limits: Limits;
  /** Of the workbook's own part. */
  readonly folder: string;
  /** No part name or relationship id holds this word. */
  readonly word: string;
  /** Parts that nothing refers to. They are passed through. */
  readonly orphans: Part[];
  readonly #links = new Map<string, Map<string, Link>>();
  readonly #writers = new Map<Part, { write: PartWriter; isNeeded: () => boolean }>();
  readonly #packed = new Map<Part, Packed>();
  readonly #lastPacked = new Map<string, { text: string; packed: Packed }>();

  constructor(private readonly source: OfficePackage) {
    const { parts, main, limits } = source;
    const content = parts.filter(({ name }) => !/(^|\/)_rels\/[^/]*\.rels$/i.test(name));
    const links = ["", ...content.map(({ name }) => name)].flatMap((name) => [...this.linksOf(name).values()]);
    const targets = new Set(links.map(({ target }) => target));
    this.limits = limits;
    this.folder = posix.dirname(main.name);
    this.word = unusedWord([...parts.map(({ name }) => name), ...links.map(({ id }) => id)].join(" "));
    this.orphans = content.filter((part) => !targets.has(part));
  }

  linksOf(name: string): ReadonlyMap<string, Link> {
    let links = this.#links.get(name);
    if (!links) {
      this.#links.set(name, (links = new Map()));
      for (const relationship of this.source.relationships(name)) {
        const { id, type, target: address, external } = relationship;
        links.set(id, {
          id,
          type,
          kind: kindOf(relationship),
          address,
          external,
          target: this.source.targetOf(name, relationship),
          isNamed: false,
        });
      }
    }
    return links;
  }

  relationshipType(kind: string): string {
    return this.source.relationshipType(kind);
  }

  /** `isNeeded` is asked once the whole template is read. While it answers false, the part is copied as it is. */
  setWriter(part: Part, root: XmlElement | undefined, write: PartWriter, isNeeded: () => boolean): void {
    const links = this.linksOf(part.name);
    const note = (node: XmlElement): void => {
      for (const name of linkAttributesOf(node))
        Object.assign(links.get(node.attributes[name]!) ?? {}, { isNamed: true });
    };
    if (root) walk({ ...root, children: [root] }, note);
    let needed: boolean | undefined;
    this.#writers.set(part, { write, isNeeded: () => (needed ??= isNeeded()) });
  }

  setXmlWriter(part: Part, root: XmlElement, write: Writer, isNeeded: () => boolean): void {
    this.setWriter(part, root, (job) => [XML_DECLARATION + write(job)], isNeeded);
  }

  writerOf(part: Part): PartWriter | undefined {
    const writer = this.#writers.get(part);
    return writer?.isNeeded() ? writer.write : undefined;
  }

  packedOf(part: Part): Packed {
    if (!this.#packed.has(part)) this.#packed.set(part, part.packed);
    return this.#packed.get(part)!;
  }

  /** Small parts, such as lists of relationships, mostly come out as they did for the last document. */
  async pack(name: string, pieces: TextPiece[]): Promise<Packed> {
    const [text] = pieces;
    if (pieces.length > 1 || typeof text !== "string" || text.length > LONGEST_REMEMBERED) return splice(pieces);
    const last = this.#lastPacked.get(name);
    if (last?.text === text) return last.packed;
    const packed = await splice(pieces);
    if (!name.includes(`-${this.word}`)) this.#lastPacked.set(name, { text, packed });
    return packed;
  }
}
