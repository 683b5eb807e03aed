import { child, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { MarkerNode } from "../../../program/nodes.js";

export function propertiesOf(marker: MarkerNode): XmlElement | undefined {
  return child(marker, "w:rPr");
}

/** The box or placeholder picture of a marker. */
export function boundTo(marker: MarkerNode): XmlElement | undefined {
  return elementsOf(marker).find(({ name }) => name !== "w:rPr");
}
