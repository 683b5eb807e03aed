import { posix } from "node:path";
import type { RenderState } from "../../../program/render-state.js";
import type { Draft } from "../draft/draft.js";

export interface Embedded {
  /** A relationship id, or in Word 2003 the name of a `w:binData`. */
  reference: string;
  /** In Word 2003, the `w:binData` that must precede the first use. */
  data: string;
}

/** Stores a picture in the document, once for equal bytes. `format` is `png`, `jpeg`, … */
export type Embed = (state: RenderState, bytes: Buffer, format: string) => Embedded;

export function embedder({ package: wordPackage, main, dialect }: Draft): Embed {
  const folder = wordPackage ? `${posix.join(posix.dirname(main.name), "media")}/` : "wordml://";
  const type = `${dialect.namespaces.r}/image`;
  const isPackage = wordPackage !== undefined;
  return (state, bytes, format) => {
    const { output } = state;
    const stored = output.parts.length;
    const name = output.addPicture(folder, bytes, format);
    if (isPackage) return { reference: state.relate(type, name, false), data: "" };
    // Word 2003 has no parts, so the first use brings the bytes.
    if (output.parts.length === stored) return { reference: name, data: "" };
    const data = `<w:binData w:name="${name}" xml:space="preserve">${bytes.toString("base64")}</w:binData>`;
    return { reference: name, data };
  };
}
