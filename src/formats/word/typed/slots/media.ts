import { posix } from "node:path";
import { storePicture } from "../../../program/store-picture.js";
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
    let data = "";
    const name = storePicture(state, bytes, `${folder}image.${format}`, (fresh, packed) => {
      if (isPackage) state.addedParts.push({ name: fresh, contentType: `image/${format}`, packed });
      else data = `<w:binData w:name="${fresh}" xml:space="preserve">${bytes.toString("base64")}</w:binData>`;
    });
    return { reference: isPackage ? state.relate(type, name, false) : name, data };
  };
}
