import { become } from "../../../../package/xml/editing.js";
import { serialize } from "../../../../package/xml/serialize.js";
import { child, clone, descendants, element, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { isRichMarker } from "../../../writers/marker-kinds.js";
import { group, isMarker, rawSlot, stateSlot, type Marker } from "../../../program/nodes.js";
import { colourSlot, paintsOf } from "../../../writers/paint.js";
import { ensureChild, insertInOrder, setChild } from "../../wordml/child-order.js";
import { STORIES } from "../../wordml/structure.js";
import type { Draft } from "../draft/draft.js";
import { propertiesOf } from "../draft/marker.js";

// What stands for a colour until it is known. Text cannot hold a "<".
const OPEN_COLOUR = '<w:color w:val="?"/>';
const OPEN_FILL = "<w:shd?/>";

const currentFill = (): { colour?: string } => ({});

/**
 * Takes `?color` and `?fill` off the markers. A cell learns its fill only from its content, so it must become a slot.
 * The function that this answers does that, once no step needs to find the cell any more.
 */
export function paintMarkers(draft: Draft): () => void {
  const fills = new Map<XmlElement, Marker["place"]>();
  const markers = draft.stories.flatMap(({ root }) => descendants(root, "#marker")).filter(isMarker);
  for (const marker of markers.filter(({ kind }) => kind === "print")) {
    const { inner, taken } = paintsOf(marker.expression);
    if (!taken.color && !taken.fill) continue;
    const { place } = marker;
    const { faults } = draft.context;
    const plain: Marker = { ...marker, expression: inner };
    if (isRichMarker(plain)) {
      draft.fault("BAD_MARKER", place.location, `${place.source}: ?color and ?fill work on plain text only.`);
      become(marker, () => group([]));
      continue;
    }
    const nodes: XmlElement[] = [plain];
    if (taken.color)
      nodes[0] = colourSlot({ paint: "color", expression: taken.color, place }, faults, textPainter(plain), [plain]);
    if (taken.fill) {
      const slot = colourSlot({ paint: "fill", expression: taken.fill, place }, faults, (colour, state) => {
        if (colour) state.recall(currentFill).colour = colour;
        return "";
      });
      fills.set(slot, place);
      nodes.push(slot);
    }
    become(marker, () => group(nodes));
  }
  return () => {
    if (fills.size > 0) for (const holder of holdersOf(fills, draft)) shade(holder);
  };
}

function textPainter(marker: Marker): (colour: string | undefined, state: unknown, body: () => string) => string {
  const own = child(propertiesOf(marker), "w:color");
  const kept = own ? serialize(own) : "";
  const properties = clone(propertiesOf(marker) ?? element("w:rPr"));
  setChild(properties, element("w:color", { "w:val": "?" }));
  marker.children = [properties];
  return (colour, _, body) => body().replaceAll(OPEN_COLOUR, colour ? `<w:color w:val="${colour}"/>` : kept);
}

/** The cell of each `?fill`, or outside a table its paragraph. */
function holdersOf(fills: ReadonlyMap<XmlElement, Marker["place"]>, draft: Draft): Set<XmlElement> {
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
  const kept = own ? serialize(own) : "";
  become(own ?? insertShading(properties), () => rawSlot(OPEN_FILL));
  become(holder, (former) =>
    stateSlot(
      "filled",
      (state, body) => {
        const fill = state.recall(currentFill);
        const outer = fill.colour;
        delete fill.colour;
        const xml = body();
        const shading = fill.colour ? `<w:shd w:val="clear" w:color="auto" w:fill="${fill.colour}"/>` : kept;
        fill.colour = outer;
        return xml.replace(OPEN_FILL, () => shading);
      },
      [former],
    ),
  );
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
