import { flatPart, writeFlatOpc } from "../../package/flat-opc.js";
import type { OfficePackage } from "../../package/office-package.js";
import { relationshipsPart, sizeOf, type OutputPart } from "../../package/output-part.js";
import type { Relationship } from "../../package/relationships.js";
import type { Packed } from "../../package/zip/entry.js";
import type { TextPiece } from "../../package/zip/fresh-text.js";
import { join, unpack } from "../../package/zip/splice.js";
import { packedContentTypes } from "../../package/zipped-package.js";
import type { Layout } from "./layout.js";
import { RenderState, type Reserved } from "./render-state.js";

/** Its content is what the template has, or nothing if every document has its own. */
interface PlannedPart extends OutputPart {
  /** The content in Flat OPC, once a document has needed it. */
  flat?: Buffer;
  layout?: Layout;
  /** What the layout gives for a document that adds nothing, if that is what the template has. */
  idle?: TextPiece[];
}

export interface LaidOutPart {
  layout: Layout;
  /** The part as it was read, for telling whether a document leaves it alone. */
  original: string;
}

/** Writes documents that have all the parts of their template. Those that one leaves alone are copied still compressed. */
export class PackageWriter {
  readonly #parts: PlannedPart[];
  readonly #contentTypes: Packed;
  readonly #relationships = new Map<string, readonly Relationship[]>();

  constructor(officePackage: OfficePackage, laidOut: ReadonlyMap<string, LaidOutPart>, reserved: Reserved) {
    this.#contentTypes = packedContentTypes(officePackage);
    this.#parts = officePackage.parts.map((part) => {
      const { name, contentType } = part;
      if (!laidOut.has(name)) return { name, contentType, content: part.packed };
      const { layout, original } = laidOut.get(name)!;
      this.#relationships.set(name, officePackage.relationships(name));
      const idle = layout.hasNoProgram && part.isPristine ? layout.fill(new RenderState(reserved)) : undefined;
      return idle && join(idle).toString() === original
        ? { name, contentType, content: part.packed, layout, idle }
        : { name, contentType, content: [], layout };
    });
  }

  /** Of the parts that it holds, unpacked. */
  get size(): number {
    return totalSize(this.#parts);
  }

  async write(state: RenderState, form: "zip" | "flat"): Promise<Buffer> {
    const { output } = state;
    await output.makeLateParts();
    const parts = this.#parts.map((part) => filled(part, state));
    for (const [source, { list }] of output.relationships) {
      const part = relationshipsPart(source, [...(this.#relationships.get(source) ?? []), ...list]);
      const known = parts.findIndex(({ name }) => name.toLowerCase() === part.name.toLowerCase());
      if (known < 0) output.add(part);
      else parts[known] = part;
    }
    output.checkSize(totalSize(parts));
    if (form === "flat") return writeFlatOpc([...parts, ...output.parts].map(flatOf));
    return output.zip(parts, output.parts.length === 0 ? this.#contentTypes : undefined);
  }
}

function filled(part: PlannedPart, state: RenderState): OutputPart {
  const content = part.layout?.fill(state);
  const isUnchanged = !content || part.idle?.every((piece, index) => piece === content[index]);
  return isUnchanged ? part : { name: part.name, contentType: part.contentType, content };
}

function flatOf(part: PlannedPart): Buffer {
  const { name, contentType, content } = part;
  part.flat ??= flatPart(name, contentType, Array.isArray(content) ? join(content) : unpack(content));
  return part.flat;
}

function totalSize(parts: readonly OutputPart[]): number {
  return parts.reduce((total, { content }) => total + sizeOf(content), 0);
}
