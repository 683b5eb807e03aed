import type { Place } from "../../../../language/syntax.js";
import { become } from "../../../../package/xml/editing.js";
import { serialize } from "../../../../package/xml/serialize.js";
import { child, clone, element, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { rawSlot } from "../../../program/nodes.js";
import { colourSlot, filledSlot, noteFill, OPEN_FILL } from "../../../writers/paint.js";
import { ensureChild, insertInOrder, setChild } from "../../wordml/child-order.js";
import { STORIES } from "../../wordml/structure.js";
import type { Draft } from "../draft/draft.js";
import { propertiesOf } from "../draft/marker.js";
import type { WordHost, WordModifier } from "./word-host.js";

// What stands for a colour until it is known. Text cannot hold a "<".
const OPEN_COLOUR = '<w:color w:val="?"/>';

export const color: WordModifier = (marker, _, write) => {
  const own = child(propertiesOf(marker), "w:color");
  const kept = own ? serialize(own) : "";
  const properties = clone(propertiesOf(marker) ?? element("w:rPr"));
  setChild(properties, element("w:color", { "w:val": "?" }));
  const paint = (colour: string | undefined, _: unknown, body: () => string): string =>
    body().replaceAll(OPEN_COLOUR, colour ? `<w:color w:val="${colour}"/>` : kept);
  return [colourSlot(marker, "color", paint, write({ ...marker, children: [properties] }))];
};

export const fill: WordModifier = (marker, { fills }, write) => {
  const slot = colourSlot(marker, "fill", noteFill, []);
  fills.set(slot, marker.place);
  return [...write(marker), slot];
};

/**
 * A cell learns its fill only from its content, so it must become a slot. Call this once no step needs to find the cell
 * any more.
 */
export function shadeHolders({ fills, draft }: WordHost): void {
  if (fills.size > 0) for (const holder of holdersOf(fills, draft)) shade(holder);
}

/** The cell of each `?fill`, or outside a table its paragraph. */
function holdersOf(fills: ReadonlyMap<XmlElement, Place>, draft: Draft): Set<XmlElement> {
  const holders = new Set<XmlElement>();
  const visit = (node: XmlElement, outer: XmlElement | undefined): void => {
    const place = fills.get(node);
    if (place && outer) holders.add(outer);
    else if (place) {
      const advice = "rich text or a block splits the paragraphs here. Put the marker in a table of one cell";
      draft.fault("BAD_MARKER", place.location, `${place.source} fills a whole paragraph, but ${advice}.`);
    }
    const holder = node.name === "w:tc" || (node.name === "w:p" && !outer) ? node : outer;
    for (const inner of elementsOf(node)) visit(inner, STORIES.has(node.name) ? undefined : holder);
  };
  for (const { root } of draft.stories) visit(root, undefined);
  return holders;
}

function shade(holder: XmlElement): void {
  const properties = ensureChild(holder, holder.name === "w:tc" ? "w:tcPr" : "w:pPr");
  const own = child(properties, "w:shd");
  const shading = (colour: string): string => `<w:shd w:val="clear" w:color="auto" w:fill="${colour}"/>`;
  const kept = own && { ...own };
  become(own ?? insertShading(properties), () => rawSlot(OPEN_FILL));
  become(holder, (former) => filledSlot([former], kept, shading));
}

/** The slots among a cell's properties are its width and its merge, which both come before the shading. */
function insertShading(properties: XmlElement): XmlElement {
  const start =
    properties.name === "w:tcPr" ? elementsOf(properties).findLastIndex(({ name }) => name === "#slot") + 1 : 0;
  const rest = { ...properties, children: elementsOf(properties).slice(start) };
  const shading = insertInOrder(rest, element("w:shd"));
  properties.children = [...elementsOf(properties).slice(0, start), ...rest.children];
  return shading;
}
