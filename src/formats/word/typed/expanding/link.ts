import type { Value } from "../../../../fields/value.js";
import type { ActionContext } from "../../../../language/host.js";
import { child, clone, element, type XmlElement } from "../../../../package/xml/tree.js";
import { actionSlot, lastBuiltin, textOperand, type Marker } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";
import { BAD_LINK, safeUrl, SAMPLE_URL } from "../../../markers/safe-url.js";
import { setChild } from "../../wordml/child-order.js";
import { textRuns } from "../../wordml/text-runs.js";
import type { Draft } from "../draft/draft.js";
import { propertiesOf } from "../draft/marker.js";
import { hyperlink } from "../slots/hyperlink.js";

/** `${url?link(text)}`. */
export function link(marker: Marker, draft: Draft): XmlElement[] {
  const { target, args } = lastBuiltin(marker)!;
  if (args.length > 1)
    draft.fault("BAD_MARKER", marker.place.location, `${marker.place.source}: ?link takes only the text to show.`);
  const { dialect } = draft;
  const properties = linkProperties(propertiesOf(marker));
  const run = (context: ActionContext<RenderState>, [address, shown]: Value[]): string => {
    const text = String(shown || address || "");
    if (!address) return textRuns(text, properties.plain, dialect);
    const url = safeUrl(String(address));
    if (!url) context.report("INVALID_FORMAT", BAD_LINK);
    return url ? hyperlink(context.state, url, textRuns(text, properties.linked, dialect), dialect) : "";
  };
  const address = { expression: target, use: { as: "text", sample: SAMPLE_URL } as const };
  return [actionSlot({ name: "link", operands: [address, ...args.map(textOperand)], run }, marker.place)];
}

// The look of Word's Hyperlink style, which a template need not have.
function linkProperties(plain: XmlElement | undefined): { plain: XmlElement | undefined; linked: XmlElement } {
  const linked = plain ? clone(plain) : element("w:rPr");
  if (!child(linked, "w:rStyle")) {
    if (!child(linked, "w:color")) setChild(linked, element("w:color", { "w:val": "0563C1" }));
    if (!child(linked, "w:u")) setChild(linked, element("w:u", { "w:val": "single" }));
  }
  return { plain, linked };
}
