import { posix } from "node:path";
import { store } from "../../../../package/zip/entry.js";
import type { RenderState } from "../../../shared/writing/render-state.js";
import type { Draft } from "../draft/draft.js";

export interface Embedded {
  /** A relationship id, or in Word 2003 the name of a `w:binData`. */
  reference: string;
  /** In Word 2003, the `w:binData` that must precede the first use. */
  data: string;
}

/** Stores a picture in the document, once for equal bytes. `format` is `png`, `jpeg`, … */
export type Embed = (state: RenderState, bytes: Buffer, format: string) => Embedded;

interface Stored {
  bytes: Buffer;
  name: string;
}

const storedPictures = (): { byIdentity: Map<Buffer, string>; byChecksum: Map<number, Stored[]> } => ({
  byIdentity: new Map(),
  byChecksum: new Map(),
});

export function embedder({ package: wordPackage, main, dialect }: Draft): Embed {
  const folder = wordPackage ? `${posix.join(posix.dirname(main.name), "media")}/` : "wordml://";
  const type = `${dialect.namespaces.r}/image`;
  const isPackage = wordPackage !== undefined;
  return (state, bytes, format) => {
    const { byIdentity, byChecksum } = state.recall(storedPictures);
    let name = byIdentity.get(bytes);
    let data = "";
    if (!name) {
      const packed = store(bytes);
      const alike = byChecksum.get(packed.crc) ?? [];
      name = alike.find((other) => other.bytes.equals(bytes))?.name;
      if (!name) {
        name = state.freshPartName(`${folder}image.${format}`);
        byChecksum.set(packed.crc, [...alike, { bytes, name }]);
        if (isPackage) state.addedParts.push({ name, contentType: `image/${format}`, packed });
        else data = `<w:binData w:name="${name}" xml:space="preserve">${bytes.toString("base64")}</w:binData>`;
      }
      byIdentity.set(bytes, name);
    }
    return { reference: isPackage ? state.relate(type, name, false) : name, data };
  };
}
