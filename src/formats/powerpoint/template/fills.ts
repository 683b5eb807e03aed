import { serialize } from "../../../package/xml/serialize.js";
import { child, descendants, element, elementsOf, type XmlElement } from "../../../package/xml/tree.js";
import { paintMarkers, type FillHolder } from "../../drawingml/colours.js";
import { colourElement, FILLS } from "../../drawingml/runs.js";
import { isTag, rawSlot, stateSlot } from "../../program/nodes.js";
import type { Deck } from "./deck.js";

// What stands for the fill until the text has told it. Text cannot hold a "<".
const OPEN_FILL = "<a:fill?/>";
const BEFORE_FILL = /^a:(xfrm|custGeom|prstGeom|ln[LRTB]|lnTlToBr|lnBlToTr|cell3D)$/;

const currentFill = (): { colour?: string } => ({});
const noteFill: FillHolder = (colour, state) => void (state.recall(currentFill).colour = colour);

/**
 * Takes `?color` and `?fill` off the markers. `?fill` colours a cell, or a shape that has one paragraph. The function
 * that this answers opens their fills, once no step needs to read their properties any more.
 */
export function paintShapes({ root, faults }: Deck): () => void {
  const filled = descendants(root, "p:sp", "a:tc").flatMap((holder) => {
    const isCell = holder.name === "a:tc";
    const body = child(holder, isCell ? "a:txBody" : "p:txBody");
    if (!body) return [];
    const isWhole = isCell || (elementsOf(body, "a:p").length === 1 && !body.children.some(isTag));
    if (!paintMarkers(body, faults, isWhole ? noteFill : undefined)) return [];
    if (isCell && !child(holder, "a:tcPr")) holder.children.splice(1, 0, element("a:tcPr"));
    const properties = child(holder, isCell ? "a:tcPr" : "p:spPr");
    return properties ? [{ holder, properties }] : [];
  });
  return () => filled.forEach(({ holder, properties }) => openFill(holder, properties));
}

function openFill(holder: XmlElement, properties: XmlElement): void {
  const own = elementsOf(properties).find(({ name }) => FILLS.includes(name));
  const kept = own ? serialize(own) : "";
  const others = elementsOf(properties).filter((node) => node !== own);
  const at = others.findLastIndex(({ name }) => BEFORE_FILL.test(name)) + 1;
  properties.children = others.toSpliced(at, 0, rawSlot(OPEN_FILL));
  holder.children = [stateSlot("filled", filler(kept), holder.children)];
}

function filler(kept: string): Parameters<typeof stateSlot>[1] {
  return (state, render) => {
    const fill = state.recall(currentFill);
    delete fill.colour;
    const xml = render();
    return xml.replace(OPEN_FILL, () => (fill.colour ? serialize(colourElement("a:solidFill", fill.colour)) : kept));
  };
}
