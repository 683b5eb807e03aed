import { posix } from "node:path";
import { DocgateError } from "../../../errors/docgate-error.js";
import { limitExceeded } from "../../../errors/limits.js";
import { CONTENT_TYPES_PART, contentTypesXml } from "../../../package/content-types.js";
import {
  RELATIONSHIPS_TYPE,
  relationshipsPartOf,
  relationshipsXml,
  relativeTarget,
  type Relationship,
} from "../../../package/relationships.js";
import { store, type Packed } from "../../../package/zip/entry.js";
import type { TextPiece } from "../../../package/zip/fresh-text.js";
import { writeZip, type ZipEntry } from "../../../package/zip/write-zip.js";
import type { Part } from "../../../package/part.js";
import type { Picture } from "../../../pictures/picture.js";
import { lengthOf } from "../../program/package-writer.js";
import type { FilledTable } from "../filled/filled-tables.js";
import type { FilledWorkbook } from "../filled/filled-workbook.js";
import type { Origin } from "../filled/resolve.js";
import type { Turn } from "../template/axis.js";
import type { Link, TemplateParts } from "./template-parts.js";

/** What is being written: a part of one document, and the copy of a sheet, table or drawing that it belongs to. */
export interface Job extends Origin {
  part: OutputPart;
  table?: FilledTable;
  columnTurn?: Turn;
  /** Counts the copies of a drawing from 0. */
  copy?: number;
}

// Parts that have one owner, so that a copy of the owner needs a copy of them.
const OWNED = new Set(
  `worksheet chartsheet dialogsheet drawing vmlDrawing table comments threadedComment pivotTable queryTable ctrlProp
  control oleObject package printerSettings customProperty chart chartEx chartUserShapes chartStyle chartColorStyle
  themeOverride diagramData diagramLayout diagramQuickStyle diagramColors diagramDrawing`.split(/\s+/),
);
const MOST_ZIP_ENTRIES = 0xffff;

/** One part of a document, with the relationships that it has come to need. */
export class OutputPart {
  readonly relationships: Relationship[] = [];
  content: Packed | TextPiece[] = [];
  /** For the ids of the copies in it. */
  counter = 0;
  readonly #followed = new Map<string, { owner: unknown; id: string }>();

  constructor(
    readonly output: Output,
    readonly name: string,
    readonly contentType: string,
    private readonly links: ReadonlyMap<string, Link>,
  ) {}

  /** Brings the target of one of the template's relationships into the document, and answers its id there. */
  follow(id: string, job: Job): string {
    const link = this.links.get(id);
    if (!link) return id;
    const isOwned = link.target !== undefined && OWNED.has(link.kind);
    const owner = isOwned && (job.table ?? (job.copy || job.sheet));
    const known = this.#followed.get(id);
    if (known && known.owner === owner) return known.id;
    const name =
      link.target && (isOwned ? this.output.addCopy(link.target, job) : this.output.addShared(link.target, job));
    const target = name && name !== link.target!.name ? relativeTarget(this.name, name) : link.address;
    const fresh = known ? this.#freshId() : id;
    this.#followed.set(id, { owner, id: fresh });
    this.relationships.push({ id: fresh, type: link.type, target, external: link.external });
    return fresh;
  }

  /** `kind` is `image` or `hyperlink`. */
  relate(kind: string, target: string, external: boolean): string {
    const key = `${kind} ${target}`;
    let id = this.#followed.get(key)?.id;
    if (!id) {
      this.#followed.set(key, { owner: undefined, id: (id = this.#freshId()) });
      this.relationships.push({ id, type: this.output.template.relationshipType(kind), target, external });
    }
    return id;
  }

  embed(picture: Picture): string {
    return this.relate("image", relativeTarget(this.name, this.output.addPicture(picture)), false);
  }

  #freshId(): string {
    return `rId${this.output.template.word}${this.relationships.length + 1}`;
  }
}

/** The package of one document. Only what a written part refers to gets in, so a dropped sheet leaves nothing. */
export class Output {
  readonly #parts: OutputPart[] = [];
  readonly #added = new Set<Part>();
  readonly #pictures = new Map<number, { bytes: Buffer; name: string }[]>();
  readonly #pictureNames = new Map<Buffer, string>();
  #size = 0;

  constructor(readonly template: TemplateParts) {}

  async write(workbook: FilledWorkbook): Promise<Buffer> {
    const { template } = this;
    const part = new OutputPart(this, "", "", template.linksOf(""));
    const job: Job = { workbook, sheet: undefined, row: 0, column: 0, part };
    for (const id of template.linksOf("").keys()) part.follow(id, job);
    for (const orphan of template.orphans) this.addShared(orphan, job);
    this.#parts.push(part);
    return this.#zip();
  }

  addShared(source: Part, job: Job): string {
    return this.#added.has(source) ? source.name : this.addCopy(source, job);
  }

  addCopy(source: Part, outer: Job): string {
    const { template } = this;
    const links = template.linksOf(source.name);
    const name = this.#added.has(source) ? this.#freshName(source.name) : source.name;
    const part = this.#add(new OutputPart(this, name, source.contentType, links));
    this.#added.add(source);
    const job = { ...outer, part };
    const write = template.writerOf(source);
    part.content = write ? write(job) : template.packedOf(source);
    this.checkSize(Array.isArray(part.content) ? lengthOf(part.content) : part.content.size);
    for (const link of links.values()) if (!write || !link.isNamed) part.follow(link.id, job);
    return name;
  }

  /** Equal pictures are stored once. */
  addPicture({ bytes, format }: Picture): string {
    const known = this.#pictureNames.get(bytes);
    if (known) return known;
    const packed = store(bytes);
    const alike = this.#pictures.get(packed.crc) ?? [];
    let name = alike.find((other) => other.bytes.equals(bytes))?.name;
    if (!name) {
      name = this.#freshName(posix.join(this.template.folder, `media/image.${format}`));
      this.#pictures.set(packed.crc, [...alike, { bytes, name }]);
      this.#add(new OutputPart(this, name, `image/${format}`, new Map())).content = packed;
      this.checkSize(bytes.length);
    }
    this.#pictureNames.set(bytes, name);
    return name;
  }

  /** `pending` bytes are not counted yet. */
  checkSize(added: number, pending = 0): void {
    const { limits } = this.template;
    if ((this.#size += added) + pending > limits.documentBytes)
      throw limitExceeded(limits, "documentBytes", "The document is too large");
  }

  async #zip(): Promise<Buffer> {
    const files: Pick<OutputPart, "name" | "contentType" | "content">[] = this.#parts.filter(({ name }) => name);
    for (const { name, relationships } of this.#parts)
      if (relationships.length > 0)
        files.push({
          name: relationshipsPartOf(name),
          contentType: RELATIONSHIPS_TYPE,
          content: [relationshipsXml(relationships)],
        });
    const entries: ZipEntry[] = [];
    for (const { name, content } of [{ name: CONTENT_TYPES_PART, content: [contentTypesXml(files)] }, ...files])
      entries.push({
        name: Buffer.from(name),
        packed: Array.isArray(content) ? await this.template.pack(name, content) : content,
      });
    return writeZip(entries);
  }

  #add(part: OutputPart): OutputPart {
    // Each part may have a second for its relationships.
    if (2 * this.#parts.push(part) >= MOST_ZIP_ENTRIES)
      throw new DocgateError("LIMIT_EXCEEDED", "The workbook has too many sheets, charts and pictures for one file.");
    return part;
  }

  #freshName(like: string): string {
    return like.replace(/\d*(\.[^./]*)?$/, `-${this.template.word}${this.#parts.length}$1`);
  }
}
