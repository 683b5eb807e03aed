import type { Problem } from "../../errors/docgate-error.js";
import { become } from "../../package/xml/editing.js";
import { serialize } from "../../package/xml/serialize.js";
import { child, clone, descendants, element, elementsOf, type XmlElement } from "../../package/xml/tree.js";
import { isRichMarker } from "../writers/marker-kinds.js";
import { group, isMarker, type Marker } from "../program/nodes.js";
import { colourSlot, paintsOf } from "../writers/paint.js";
import type { RenderState } from "../program/render-state.js";
import { colourElement, FILLS, setRunProperty } from "./runs.js";
import { badMarker } from "./text-host.js";

/** Is told the colour of a `?fill`, for the cell or shape that the text stands in. */
export type FillHolder = (colour: string, state: RenderState) => void;

/**
 * Takes `?color` and `?fill` off the markers of a text. A paragraph has no fill here, so without a holder `?fill`
 * highlights the marker's text. Answers whether the holder is used.
 */
export function paintMarkers(body: XmlElement, faults: Problem[], fillHolder?: FillHolder): boolean {
  let isHolderFilled = false;
  for (const marker of descendants(body, "#marker").filter(isMarker)) {
    const { inner, taken } = paintsOf(marker.expression);
    if (marker.kind !== "print" || (!taken.color && !taken.fill)) continue;
    const { place } = marker;
    const properties = clone(child(marker, "a:rPr") ?? element("a:rPr"));
    const plain: Marker = { ...marker, expression: inner, children: [properties] };
    let nodes: XmlElement[] = [plain];
    if (isRichMarker(plain)) {
      faults.push(badMarker(place, "colours rich text, but ?color and ?fill work on plain text only."));
      nodes = [];
    }
    if (taken.color) {
      const write = painter(properties, "a:solidFill");
      nodes = [colourSlot({ paint: "color", expression: taken.color, place }, faults, write, nodes)];
    }
    if (taken.fill) {
      const write = fillHolder ? teller(fillHolder) : painter(properties, "a:highlight");
      nodes = [colourSlot({ paint: "fill", expression: taken.fill, place }, faults, write, nodes)];
      isHolderFilled = fillHolder !== undefined;
    }
    become(marker, () => group(nodes));
  }
  return isHolderFilled;
}

type Write = Parameters<typeof colourSlot>[2];

/** Gives the properties a colour that is still open. */
function painter(properties: XmlElement, name: string): Write {
  const rivals = FILLS.includes(name) ? FILLS : [name];
  const own = elementsOf(properties).find((node) => rivals.includes(node.name));
  const kept = own ? serialize(own) : "";
  setRunProperty(properties, colourElement(name, "?"));
  const open = serialize(colourElement(name, "?"));
  return (colour, _, render) => render().replaceAll(open, colour ? serialize(colourElement(name, colour)) : kept);
}

function teller(fillHolder: FillHolder): Write {
  return (colour, state, render) => {
    if (colour) fillHolder(colour, state);
    return render();
  };
}
