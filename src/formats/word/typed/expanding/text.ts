import type { XmlElement } from "../../../../package/xml/tree.js";
import type { MarkerNode } from "../../../program/nodes.js";
import { printSlot } from "../../../writers/text-slots.js";
import { runOf, textElement } from "../../wordml/structure.js";
import { textWriter } from "../../wordml/text-runs.js";
import { propertiesOf } from "../draft/marker.js";
import type { WordHost } from "./word-host.js";

/** `${name}`: a run with the formatting of the marker's first character. */
export function text(marker: MarkerNode, { draft }: WordHost): XmlElement[] {
  const properties = propertiesOf(marker);
  return [runOf(properties, textElement(printSlot(marker, textWriter(properties, draft.dialect))))];
}
