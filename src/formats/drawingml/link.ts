import { clone, element, type XmlElement } from "../../package/xml/tree.js";
import type { MarkerNode } from "../program/nodes.js";
import type { RenderState } from "../program/render-state.js";
import { linkSlot } from "../writers/text-slots.js";
import { propertiesOf, setRunProperty, textRuns } from "./runs.js";
import type { TextHost } from "./text-host.js";

/** `${url?link(text)}`. */
export function link(marker: MarkerNode, host: TextHost): XmlElement[] {
  const plain = propertiesOf(marker);
  const linked = linker(host);
  return [linkSlot(marker, (text, url, state) => textRuns(text, url ? linked(plain, url, state) : plain))];
}

/** Makes the function that adds a link to a run's properties. The theme gives a link its look. */
export function linker({
  linkNamespace,
  linkId,
}: TextHost): (plain: XmlElement, url: string, state: RenderState) => XmlElement {
  return (plain, url, state) => {
    const properties = clone(plain);
    const id = linkId ? linkId(url) : state.relate(`${linkNamespace}/hyperlink`, url, true);
    setRunProperty(properties, element("a:hlinkClick", { "xmlns:r": linkNamespace, "r:id": id }));
    return properties;
  };
}
