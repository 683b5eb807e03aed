import { posix } from "node:path";
import type { OfficePackage } from "../../../package/office-package.js";
import { OutputBasis } from "../../../package/output-basis.js";
import type { Part } from "../../../package/part.js";
import { kindOf } from "../../../package/relationships.js";
import { shareDeclarations } from "../../../package/xml/namespaces.js";
import { XML_DECLARATION } from "../../../package/xml/serialize.js";
import { walk, type XmlElement } from "../../../package/xml/tree.js";
import type { Packed } from "../../../package/zip/entry.js";
import type { TextPiece } from "../../../package/zip/fresh-text.js";
import type { Job } from "./job.js";
import { linkAttributesOf, type Writer } from "./xml-writer.js";

/** A relationship of the template. */
export interface WorkbookLink {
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

/** The parts of a template, and how to write those that a document changes. */
export class TemplateParts {
  readonly basis: OutputBasis;
  readonly mediaFolder: string;
  /** Parts that nothing refers to. They are passed through. */
  readonly orphans: Part[];
  readonly #links = new Map<string, Map<string, WorkbookLink>>();
  readonly #writers = new Map<Part, { write: PartWriter; isNeeded: () => boolean; needed?: boolean }>();
  readonly #packed = new Map<Part, Packed>();

  constructor(private readonly source: OfficePackage) {
    const { parts, main, limits } = source;
    const content = parts.filter(({ name }) => !/(^|\/)_rels\/[^/]*\.rels$/i.test(name));
    const links = ["", ...content.map(({ name }) => name)].flatMap((name) => [...this.linksOf(name).values()]);
    const targets = new Set(links.map(({ target }) => target));
    this.basis = new OutputBasis(limits, source, [...this.linksOf("").keys()]);
    this.mediaFolder = posix.join(posix.dirname(main.name), "media/");
    this.orphans = content.filter((part) => !targets.has(part));
  }

  linksOf(name: string): ReadonlyMap<string, WorkbookLink> {
    const known = this.#links.get(name);
    if (known) return known;
    const links = new Map<string, WorkbookLink>();
    for (const relationship of this.source.relationships(name)) {
      const target = this.source.targetOf(name, relationship);
      const link = {
        ...relationship,
        kind: kindOf(relationship),
        address: relationship.target,
        target,
        isNamed: false,
      };
      links.set(link.id, link);
    }
    this.#links.set(name, links);
    return links;
  }

  relationshipType(kind: string): string {
    return this.source.relationshipType(kind);
  }

  /** `isNeeded` is asked once the whole template is read. While it returns false, the part is copied as it is. */
  setWriter(part: Part, root: XmlElement | undefined, write: PartWriter, isNeeded: () => boolean): void {
    const links = this.linksOf(part.name);
    const note = (node: XmlElement): void => {
      for (const name of linkAttributesOf(node))
        Object.assign(links.get(node.attributes[name]!) ?? {}, { isNamed: true });
    };
    if (root) {
      walk({ ...root, children: [root] }, note);
      // openpyxl declares a prefix on each element that uses it, and a rule may write that element anew.
      shareDeclarations(root);
    }
    this.#writers.set(part, { write, isNeeded });
  }

  setXmlWriter(part: Part, root: XmlElement, write: Writer, isNeeded: () => boolean): void {
    this.setWriter(part, root, (job) => [XML_DECLARATION + write(job)], isNeeded);
  }

  writerOf(part: Part): PartWriter | undefined {
    const writer = this.#writers.get(part);
    if (!writer) return undefined;
    writer.needed ??= writer.isNeeded();
    return writer.needed ? writer.write : undefined;
  }

  packedOf(part: Part): Packed {
    if (!this.#packed.has(part)) this.#packed.set(part, part.packed);
    return this.#packed.get(part)!;
  }
}
