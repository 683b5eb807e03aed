import { store, type Packed } from "../../package/zip/entry.js";
import type { RenderState } from "./render-state.js";

interface Stored {
  bytes: Buffer;
  name: string;
}

const storedPictures = (): { byIdentity: Map<Buffer, string>; byChecksum: Map<number, Stored[]> } => ({
  byIdentity: new Map(),
  byChecksum: new Map(),
});

/** The picture's name in this document, which equal bytes share. `add` is called for the first of them. */
export function storePicture(
  state: RenderState,
  bytes: Buffer,
  likeName: string,
  add: (name: string, packed: Packed) => void,
): string {
  const { byIdentity, byChecksum } = state.recall(storedPictures);
  let name = byIdentity.get(bytes);
  if (name) return name;
  const packed = store(bytes);
  const alike = byChecksum.get(packed.crc) ?? [];
  name = alike.find((other) => other.bytes.equals(bytes))?.name;
  if (!name) {
    name = state.freshPartName(likeName);
    byChecksum.set(packed.crc, [...alike, { bytes, name }]);
    add(name, packed);
  }
  byIdentity.set(bytes, name);
  return name;
}
