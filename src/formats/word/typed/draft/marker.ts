import type { Expression, Place } from "../../../../language/syntax.js";
import { child, clone, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { Marker } from "../../../program/nodes.js";

export function markerNode(
  { type: kind, expression, place }: { type: Marker["kind"]; expression: Expression; place: Place },
  properties: XmlElement | undefined,
  columnWidth: number,
): Marker {
  const children = properties ? [clone(properties)] : [];
  return { name: "#marker", attributes: {}, children, kind, expression, place, columnWidth };
}

export function propertiesOf(marker: Marker): XmlElement | undefined {
  return child(marker, "w:rPr");
}

/** The box or placeholder picture of a marker. */
export function boundTo(marker: Marker): XmlElement | undefined {
  return elementsOf(marker).find(({ name }) => name !== "w:rPr");
}
