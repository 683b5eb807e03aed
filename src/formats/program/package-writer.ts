import { CONTENT_TYPES_PART, contentTypesXml } from "../../package/content-types.js";
import { flatPart, writeFlatOpc } from "../../package/flat-opc.js";
import type { OfficePackage } from "../../package/office-package.js";
import {
  RELATIONSHIPS_TYPE,
  relationshipsPartOf,
  relationshipsXml,
  type Relationship,
} from "../../package/relationships.js";
import { deflate, type Packed } from "../../package/zip/entry.js";
import type { TextPiece } from "../../package/zip/fresh-text.js";
import { join, splice, unpack } from "../../package/zip/splice.js";
import { writeZip, type ZipEntry } from "../../package/zip/write-zip.js";
import { makeLateParts } from "./late-parts.js";
import type { Layout } from "./layout.js";
import { RenderState, type Reserved } from "./render-state.js";

interface OutputPart {
  name: string;
  zipName: Buffer;
  contentType: string;
  /** What the template has. */
  packed?: Packed;
  flat?: Buffer;
  layout?: Layout;
  /** What the layout gives for a document that adds nothing, if that is what the template has. */
  idle?: TextPiece[];
  /** What one document has instead. */
  pieces?: TextPiece[];
}

export interface LaidOutPart {
  layout: Layout;
  /** The part as it was read, for telling whether a document leaves it alone. */
  original: string;
}

const CONTENT_TYPES_NAME = Buffer.from(CONTENT_TYPES_PART);

/** Writes documents from a template's package. Parts that a document leaves alone are copied still compressed. */
export class PackageWriter {
  readonly #parts: OutputPart[];
  readonly #contentTypes: Packed;
  readonly #relationships = new Map<string, readonly Relationship[]>();

  constructor(officePackage: OfficePackage, laidOut: ReadonlyMap<string, LaidOutPart>, reserved: Reserved) {
    this.#contentTypes =
      officePackage.contentTypes?.packed ?? deflate(Buffer.from(contentTypesXml(officePackage.parts)));
    this.#parts = officePackage.parts.map((part) => {
      const output = outputPart(part.name, part.contentType);
      if (!laidOut.has(part.name)) return { ...output, packed: part.packed };
      const { layout, original } = laidOut.get(part.name)!;
      this.#relationships.set(part.name, officePackage.relationships(part.name));
      const idle = layout.hasNoProgram && part.isPristine ? layout.fill(new RenderState(reserved)) : undefined;
      return idle && join(idle).toString() === original
        ? { ...output, layout, idle, packed: part.packed }
        : { ...output, layout };
    });
  }

  /** Of the parts that it holds, unpacked. */
  get size(): number {
    return this.#parts.reduce((total, { packed }) => total + (packed?.size ?? 0), 0);
  }

  async write(state: RenderState, form: "zip" | "flat", checkSize: (bytes: number) => void): Promise<Buffer> {
    await makeLateParts(state, checkSize);
    const parts = this.#partsOf(state);
    checkSize(parts.reduce((total, part) => total + sizeOf(part), 0));
    if (form === "flat") {
      const flat = (part: OutputPart): Buffer =>
        flatPart(part.name, part.contentType, part.pieces ? join(part.pieces) : unpack(part.packed!));
      return writeFlatOpc(parts.map((part) => (part.flat ??= flat(part))));
    }
    const contentTypes =
      parts.length > this.#parts.length ? await splice([contentTypesXml(parts)]) : this.#contentTypes;
    const entries: ZipEntry[] = [{ name: CONTENT_TYPES_NAME, packed: contentTypes }];
    for (const { zipName, pieces, packed } of parts)
      entries.push({ name: zipName, packed: pieces ? await splice(pieces) : packed! });
    return writeZip(entries);
  }

  #partsOf(state: RenderState): OutputPart[] {
    const parts = this.#parts.map((part) => {
      const pieces = part.layout?.fill(state);
      const isUnchanged = !pieces || part.idle?.every((piece, index) => piece === pieces[index]);
      return isUnchanged ? part : { name: part.name, zipName: part.zipName, contentType: part.contentType, pieces };
    });
    for (const { name, contentType, packed } of state.addedParts)
      parts.push({ ...outputPart(name, contentType), packed });
    for (const [source, added] of state.addedRelationships) {
      const name = relationshipsPartOf(source);
      const known = this.#parts.findIndex((part) => part.name.toLowerCase() === name.toLowerCase());
      const pieces = [relationshipsXml([...(this.#relationships.get(source) ?? []), ...added.values()])];
      parts[known < 0 ? parts.length : known] = { ...outputPart(name, RELATIONSHIPS_TYPE), pieces };
    }
    return parts;
  }
}

function outputPart(name: string, contentType: string): OutputPart {
  return { name, zipName: Buffer.from(name), contentType };
}

function sizeOf({ pieces, packed }: OutputPart): number {
  return pieces ? lengthOf(pieces) : packed!.size;
}

/** In characters for fresh text, which is near enough to bytes for a limit and far quicker to tell. */
export function lengthOf(pieces: readonly TextPiece[]): number {
  return pieces.reduce((total, piece) => total + piece.length, 0);
}
