import { limitExceeded, type Limits } from "../../../../errors/limits.js";
import { child, type XmlElement } from "../../../../package/xml/tree.js";
import type { Picture } from "../../../../pictures/picture.js";
import { PICTURE_SLOT, type FtlState } from "./ftl-state.js";

/** The picture that the data has put in a `w:binData` or `pkg:binaryData`. */
export type PictureOf = (binary: XmlElement) => Picture | undefined;

export async function loadPictures(state: FtlState, limits: Limits): Promise<PictureOf> {
  const pictures: Picture[] = [];
  let bytes = 0;
  for (const load of state.pictures) {
    const picture = await load();
    pictures.push(picture);
    bytes += picture.bytes.length;
    if (bytes > limits.documentBytes)
      throw limitExceeded(limits, "documentBytes", "The document's pictures are too large");
  }
  return (binary) => pictures[Number(child(binary, PICTURE_SLOT)?.attributes.index)];
}
