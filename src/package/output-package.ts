import { getOrAdd } from "../collections/get-or-add.js";
import { CONTENT_TYPES_PART, contentTypesXml } from "./content-types.js";
import { withSuffix } from "./office-package.js";
import type { OutputBasis } from "./output-basis.js";
import { sizeOf, type OutputPart } from "./output-part.js";
import { OutputRelationships } from "./output-relationships.js";
import { store, type Packed } from "./zip/entry.js";
import { writeZip } from "./zip/write-zip.js";

/** The package of one document while it is written, in any format. The format decides what goes in, and in what order. */
export class OutputPackage {
  readonly parts: OutputPart[] = [];
  /** By the name of their part. The format writes them, since it knows which of the template's stay beside them. */
  readonly relationships = new Map<string, OutputRelationships>();
  /** By the name of a part that was copied with its data, such as a chart: what adds an equal one and returns its name. */
  readonly copiers = new Map<string, () => string>();
  readonly #lateParts: { name: string; contentType: string; make(): Promise<Buffer> }[] = [];
  readonly #pictureNames = new Map<Buffer, string>();
  readonly #picturesByChecksum = new Map<number, { bytes: Buffer; name: string }[]>();
  #size = 0;

  /** `nextNumber` gives the number in a fresh name. */
  constructor(
    readonly basis: OutputBasis,
    private readonly nextNumber: () => number,
  ) {}

  /** An unused name beside `name`, such as `word/media/image-gen3.png`. */
  freshName(name: string): string {
    return withSuffix(name, `-${this.basis.word}${this.nextNumber()}`);
  }

  add(part: OutputPart): void {
    this.parts.push(part);
    this.#size += sizeOf(part.content);
  }

  /** Gives its content to a part that was added without, to keep its place before the parts that it refers to. */
  fill(part: OutputPart, content: OutputPart["content"]): void {
    part.content = content;
    this.#size += sizeOf(content);
  }

  /** Notes a part that takes time to make and is compressed already, such as a chart's workbook. */
  addLate(name: string, contentType: string, make: () => Promise<Buffer>): void {
    this.#lateParts.push({ name, contentType, make });
  }

  async makeLateParts(): Promise<void> {
    for (const { name, contentType, make } of this.#lateParts.splice(0)) {
      this.add({ name, contentType, content: store(await make()) });
      this.checkSize();
    }
  }

  /** Returns the name of the picture's part, which equal bytes share. `folder` ends with a slash. */
  addPicture(folder: string, bytes: Buffer, format: string): string {
    let name = this.#pictureNames.get(bytes);
    if (name) return name;
    const content = store(bytes);
    const alike = this.#picturesByChecksum.get(content.crc) ?? [];
    name = alike.find((other) => other.bytes.equals(bytes))?.name;
    if (!name) {
      name = this.freshName(`${folder}image.${format}`);
      this.#picturesByChecksum.set(content.crc, [...alike, { bytes, name }]);
      this.add({ name, contentType: `image/${format}`, content });
    }
    this.#pictureNames.set(bytes, name);
    return name;
  }

  relationshipsOf(source: string): OutputRelationships {
    return getOrAdd(this.relationships, source, () => new OutputRelationships(source, this.basis.word));
  }

  /** Fails when its parts, with so many bytes that are not among them, are more than a document may have. */
  checkSize(otherBytes = 0): void {
    this.basis.checkSize(this.#size + otherBytes);
  }

  /** `leading` parts stand before its own. `contentTypes` is a list that is known to cover them all. */
  async zip(leading: readonly OutputPart[] = [], contentTypes?: Packed): Promise<Buffer> {
    const parts = [...leading, ...this.parts];
    parts.unshift({ name: CONTENT_TYPES_PART, contentType: "", content: contentTypes ?? [contentTypesXml(parts)] });
    const packedTexts = new Map<string, Packed>();
    const entries = [];
    for (const part of parts) {
      const packed = this.basis.pack(part, packedTexts);
      entries.push({ name: part.name, packed: packed instanceof Promise ? await packed : packed });
    }
    return writeZip(entries);
  }
}
