import { DocgateError } from "../../../errors/docgate-error.js";
import { OutputPackage } from "../../../package/output-package.js";
import { relationshipsPart, type OutputPart } from "../../../package/output-part.js";
import type { Part } from "../../../package/part.js";
import { relativeTarget } from "../../../package/relationships.js";
import { MOST_ZIP_ENTRIES } from "../../../package/zip/write-zip.js";
import type { Picture } from "../../../pictures/picture.js";
import { scalePicture } from "../../../pictures/scale-picture.js";
import type { FilledWorkbook } from "../filled/filled-workbook.js";
import type { Job, JobPart } from "./job.js";
import type { TemplateParts, WorkbookLink } from "./template-parts.js";

// Parts that have one owner, so that a copy of the owner needs a copy of them.
const OWNED = new Set(
  `worksheet chartsheet dialogsheet drawing vmlDrawing table comments threadedComment pivotTable queryTable ctrlProp
  control oleObject package printerSettings customProperty chart chartEx chartUserShapes chartStyle chartColorStyle
  themeOverride diagramData diagramLayout diagramQuickStyle diagramColors diagramDrawing`.split(/\s+/),
);

/** Gathers the files of one workbook. Only what a written part refers to gets in, so a dropped sheet leaves nothing. */
export class WorkbookFiles {
  readonly #output: OutputPackage;
  readonly #added = new Set<Part>();
  readonly #scaled = new Map<Picture, Map<number, string>>();
  #lateParts = 0;

  constructor(private readonly template: TemplateParts) {
    this.#output = new OutputPackage(template.basis, () => this.#output.parts.length + this.#lateParts);
  }

  async write(workbook: FilledWorkbook): Promise<Buffer> {
    const links = this.template.linksOf("");
    const job: Job = { workbook, sheet: undefined, row: 0, column: 0, part: this.jobPart("", links) };
    for (const id of links.keys()) job.part.follow(id, job);
    for (const orphan of this.template.orphans) this.#addShared(orphan, job);
    const output = this.#output;
    await output.makeLateParts();
    for (const name of [...output.parts.map((part) => part.name), ""]) {
      const list = output.relationships.get(name)?.list;
      if (list?.length) output.add(relationshipsPart(name, list));
    }
    return output.zip();
  }

  /** `links` are the relationships of the template's part that it is a copy of. */
  jobPart(name: string, links: ReadonlyMap<string, WorkbookLink>): JobPart {
    const { template } = this;
    const relationships = this.#output.relationshipsOf(name);
    const followed = new Map<string, { owner: unknown; id: string }>();
    return {
      counter: 0,
      follow: (id, job) => {
        const link = links.get(id);
        if (!link) return id;
        const isOwned = link.target !== undefined && OWNED.has(link.kind);
        const owner = isOwned && (job.table ?? (job.copy || job.sheet));
        const known = followed.get(id);
        if (known && known.owner === owner) return known.id;
        const copy = link.target && (isOwned ? this.#addCopy(link.target, job) : this.#addShared(link.target, job));
        const target = copy && copy !== link.target!.name ? relativeTarget(name, copy) : link.address;
        const fresh = known ? relationships.freshId() : id;
        followed.set(id, { owner, id: fresh });
        relationships.list.push({ id: fresh, type: link.type, target, external: link.external });
        return fresh;
      },
      relate: (kind, target, external) => relationships.toAddress(template.relationshipType(kind), target, external),
      embed: (picture, pixels) => {
        const stored = pixels
          ? this.#addScaled(picture, pixels)
          : this.#output.addPicture(template.mediaFolder, picture.bytes, picture.format);
        this.#checkLimits();
        return relationships.toPart(template.relationshipType("image"), stored);
      },
      relationshipType: (kind) => template.relationshipType(kind),
      checkSize: (bytes) => this.#output.checkSize(bytes),
    };
  }

  /** Only now is it known how large a picture shows, since rows, columns and merges decide that. */
  #addScaled(picture: Picture, pixels: number): string {
    const names = this.#scaled.get(picture) ?? new Map<number, string>();
    this.#scaled.set(picture, names);
    if (!names.has(pixels)) {
      const { format } = picture;
      const name = this.#output.freshName(`${this.template.mediaFolder}scaled.${format}`);
      this.#output.addLate(name, `image/${format}`, async () => (await scalePicture(picture, pixels)).bytes);
      this.#lateParts++;
      names.set(pixels, name);
    }
    return names.get(pixels)!;
  }

  #addShared(source: Part, job: Job): string {
    return this.#added.has(source) ? source.name : this.#addCopy(source, job);
  }

  #addCopy(source: Part, outer: Job): string {
    const name = this.#added.has(source) ? this.#output.freshName(source.name) : source.name;
    const part: OutputPart = { name, contentType: source.contentType, content: [] };
    this.#output.add(part);
    this.#added.add(source);
    const links = this.template.linksOf(source.name);
    const job = { ...outer, part: this.jobPart(name, links) };
    const write = this.template.writerOf(source);
    this.#output.fill(part, write ? write(job) : this.template.packedOf(source));
    this.#checkLimits();
    for (const link of links.values()) if (!write || !link.isNamed) job.part.follow(link.id, job);
    return name;
  }

  #checkLimits(): void {
    // Each part may have a second for its relationships.
    if (2 * this.#output.parts.length + this.#lateParts >= MOST_ZIP_ENTRIES)
      throw new DocgateError("LIMIT_EXCEEDED", "The workbook has too many sheets, charts and pictures for one file.");
    this.#output.checkSize();
  }
}
