import { serialize } from "../../package/xml/serialize.js";
import { child, clone, element, elementsOf, type XmlElement } from "../../package/xml/tree.js";
import { isTag, markersIn, rawSlot, type MarkerNode } from "../program/nodes.js";
import { colourSlot, filledSlot, noteFill, OPEN_FILL } from "../writers/paint.js";
import { colourElement, FILLS, setRunProperty } from "./runs.js";
import type { TextModifier } from "./text-host.js";

const BEFORE_FILL = /^a:(xfrm|custGeom|prstGeom|ln[LRTB]|lnTlToBr|lnBlToTr|cell3D)$/;

interface Filling extends MarkerNode {
  /** True when its `?fill` colours the cell or shape that it stands in. */
  fillsHolder?: boolean;
}

export const color: TextModifier = (marker, _, write) => paintRun(marker, "color", "a:solidFill", write);

/** A paragraph has no fill here, so a `?fill` that colours no cell or shape highlights its text. */
export const fill: TextModifier = (marker: Filling, _, write) =>
  marker.fillsHolder
    ? [colourSlot(marker, "fill", noteFill, write(marker))]
    : paintRun(marker, "fill", "a:highlight", write);

function paintRun(
  marker: MarkerNode,
  paint: "color" | "fill",
  property: string,
  write: (marker: MarkerNode) => XmlElement[],
): XmlElement[] {
  const properties = clone(child(marker, "a:rPr") ?? element("a:rPr"));
  const rivals = FILLS.includes(property) ? FILLS : [property];
  const own = elementsOf(properties).find((node) => rivals.includes(node.name));
  const kept = own ? serialize(own) : "";
  setRunProperty(properties, colourElement(property, "?"));
  const open = serialize(colourElement(property, "?"));
  const close = (colour: string | undefined, _: unknown, body: () => string): string =>
    body().replaceAll(open, colour ? serialize(colourElement(property, colour)) : kept);
  return [colourSlot(marker, paint, close, write({ ...marker, children: [properties] }))];
}

/** Gives the `?fill` markers of a cell, or of a shape with one paragraph, to it. Returns whether there is any. */
export function claimFills(body: XmlElement, isCell: boolean): boolean {
  const isWhole = isCell || (elementsOf(body, "a:p").length === 1 && !body.children.some(isTag));
  const markers: Filling[] = isWhole ? markersIn(body).filter((marker) => marker.fill) : [];
  for (const marker of markers) marker.fillsHolder = true;
  return markers.length > 0;
}

/** Lets the text of a cell or shape decide its fill. Call this once no step needs to read its properties any more. */
export function openFill(holder: XmlElement, properties: XmlElement): void {
  const own = elementsOf(properties).find(({ name }) => FILLS.includes(name));
  const others = elementsOf(properties).filter((node) => node !== own);
  const at = others.findLastIndex(({ name }) => BEFORE_FILL.test(name)) + 1;
  properties.children = others.toSpliced(at, 0, rawSlot(OPEN_FILL));
  holder.children = [filledSlot(holder.children, own, (colour) => serialize(colourElement("a:solidFill", colour)))];
}
