import type { XmlElement } from "../../../../package/xml/tree.js";
import { tokenSlot, type Marker } from "../../../program/nodes.js";
import type { Dialect } from "../../wordml/dialect.js";
import { runOf, textElement } from "../../wordml/structure.js";
import { textWriter } from "../../wordml/text-runs.js";
import { propertiesOf } from "../draft/marker.js";

/** `${name}`: a run with the formatting of the marker's first character. */
export function text(marker: Marker, dialect: Dialect): XmlElement[] {
  const { expression, place } = marker;
  const properties = propertiesOf(marker);
  return [
    runOf(
      properties,
      textElement(tokenSlot({ type: "print", expression, place, write: textWriter(properties, dialect) })),
    ),
  ];
}
