import type { XmlElement, XmlNode } from "../../package/xml/tree.js";
import { isMarker, lastBuiltin, type Marker } from "./nodes.js";

/** `${notes?rich}` or `${notes?markdown}`. */
export function isRichMarker(node: XmlNode): boolean {
  return isMarker(node) && node.kind === "print" && ["rich", "markdown"].includes(lastBuiltin(node)?.name ?? "");
}

export function isPictureMarker(node: XmlElement): boolean {
  return isMarker(node) && (node.kind === "picture" || isCodeMarker(node));
}

export function isCodeMarker(marker: Marker): boolean {
  return ["qr", "barcode"].includes(lastBuiltin(marker)?.name ?? "");
}

export function isMergeMarker(node: XmlElement): node is Marker {
  return isMarker(node) && node.kind === "print" && lastBuiltin(node)?.name === "merge";
}
