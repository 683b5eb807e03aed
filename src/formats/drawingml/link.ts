import type { Value } from "../../fields/value.js";
import type { ActionContext } from "../../language/host.js";
import { clone, element, type XmlElement } from "../../package/xml/tree.js";
import { actionSlot, lastBuiltin, textOperand, type Marker } from "../program/nodes.js";
import { BAD_LINK, safeUrl, SAMPLE_URL } from "../markers/safe-url.js";
import type { RenderState } from "../program/render-state.js";
import { propertiesOf, setRunProperty, textRuns } from "./runs.js";
import { badMarker, type TextHost } from "./text-host.js";

/** `${url?link(text)}`. */
export function link(marker: Marker, host: TextHost): XmlElement {
  const { target, args } = lastBuiltin(marker)!;
  if (args.length > 1) host.faults.push(badMarker(marker.place, "takes only the text to show."));
  const properties = propertiesOf(marker);
  const { linkNamespace } = host;
  const run = (context: ActionContext<RenderState>, [address, shown]: Value[]): string => {
    const text = String(shown || address || "");
    if (!address) return textRuns(text, properties);
    const url = safeUrl(String(address));
    if (!url) context.report("INVALID_FORMAT", BAD_LINK);
    return url ? textRuns(text, linked(properties, url, context.state, linkNamespace)) : "";
  };
  const address = { expression: target, use: { as: "text", sample: SAMPLE_URL } as const };
  return actionSlot({ name: "link", operands: [address, ...args.map(textOperand)], run }, marker.place);
}

/** The theme gives a link its look. */
export function linked(plain: XmlElement, url: string, state: RenderState, namespace: string): XmlElement {
  const properties = clone(plain);
  const id = state.relate(`${namespace}/hyperlink`, url, true);
  setRunProperty(properties, element("a:hlinkClick", { "xmlns:r": namespace, "r:id": id }));
  return properties;
}
