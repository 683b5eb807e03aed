import { child, clone, element, type XmlElement } from "../../../../package/xml/tree.js";
import type { MarkerNode } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";
import { linkSlot } from "../../../writers/text-slots.js";
import { setChild } from "../../wordml/child-order.js";
import { textRuns } from "../../wordml/text-runs.js";
import { propertiesOf } from "../draft/marker.js";
import { hyperlink } from "../slots/hyperlink.js";
import type { WordHost } from "./word-host.js";

/** `${url?link(text)}`. */
export function link(marker: MarkerNode, { draft: { dialect } }: WordHost): XmlElement[] {
  const plain = propertiesOf(marker);
  const linked = linkProperties(plain);
  const write = (text: string, url: string | undefined, state: RenderState): string =>
    url ? hyperlink(state, url, textRuns(text, linked, dialect), dialect) : textRuns(text, plain, dialect);
  return [linkSlot(marker, write)];
}

// The look of Word's Hyperlink style, which a template need not have.
function linkProperties(plain: XmlElement | undefined): XmlElement {
  const linked = plain ? clone(plain) : element("w:rPr");
  if (!child(linked, "w:rStyle")) {
    if (!child(linked, "w:color")) setChild(linked, element("w:color", { "w:val": "0563C1" }));
    if (!child(linked, "w:u")) setChild(linked, element("w:u", { "w:val": "single" }));
  }
  return linked;
}
