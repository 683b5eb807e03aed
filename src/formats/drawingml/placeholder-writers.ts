import type { Problem } from "../../errors/docgate-error.js";
import type { XmlElement } from "../../package/xml/tree.js";
import type { Marker } from "../markers/marker.js";
import { refuse, type NodeWriters } from "../writers/node-writers.js";
import { size } from "../writers/picture-size.js";

const BECOMES_PICTURE = "turns its shape into a picture, which takes only ?width and ?height.";

/** What a marker becomes that stands for a whole shape or picture, given the format's way to write a picture. */
export function placeholderWriters<Own extends Marker>(
  picture: (marker: Own) => XmlElement[],
): NodeWriters<Own, { faults: Problem[] }> {
  return {
    text: BECOMES_PICTURE,
    checkbox: BECOMES_PICTURE,
    link: BECOMES_PICTURE,
    picture,
    code: picture,
    rich: BECOMES_PICTURE,
    document: BECOMES_PICTURE,
    fill: BECOMES_PICTURE,
    color: BECOMES_PICTURE,
    mergeLeft: BECOMES_PICTURE,
    merge: BECOMES_PICTURE,
    size,
    refuse,
  };
}
