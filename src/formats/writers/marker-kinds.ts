import type { XmlElement, XmlNode } from "../../package/xml/tree.js";
import { isMarker, lastBuiltin, type Marker } from "../program/nodes.js";
import { paintsOf } from "./paint.js";

/** `${notes?rich}`, `${notes?markdown}` or `${annex?document}`, which write whole paragraphs. */
export function isRichMarker(node: XmlNode): boolean {
  return (
    isMarker(node) && node.kind === "print" && ["rich", "markdown", "document"].includes(lastBuiltin(node)?.name ?? "")
  );
}

export function isPictureMarker(node: XmlElement): boolean {
  return isMarker(node) && (node.kind === "picture" || isCodeMarker(node));
}

export function isCodeMarker(marker: Marker): boolean {
  return ["qr", "barcode"].includes(lastBuiltin(marker)?.name ?? "");
}

export function isMergeMarker(node: XmlElement): node is Marker {
  if (!isMarker(node) || node.kind !== "print") return false;
  const { inner } = paintsOf(node.expression);
  return inner.type === "builtin" && inner.name === "merge";
}
