import { clone, element, type XmlElement } from "../../package/xml/tree.js";
import type { MarkerNode } from "../program/nodes.js";
import type { RenderState } from "../program/render-state.js";
import { linkSlot } from "../writers/text-slots.js";
import { propertiesOf, setRunProperty, textRuns } from "./runs.js";
import type { TextHost } from "./text-host.js";

/** `${url?link(text)}`. */
export function link(marker: MarkerNode, { linkNamespace }: TextHost): XmlElement[] {
  const plain = propertiesOf(marker);
  return [
    linkSlot(marker, (text, url, state) => textRuns(text, url ? linked(plain, url, state, linkNamespace) : plain)),
  ];
}

/** The theme gives a link its look. */
export function linked(plain: XmlElement, url: string, state: RenderState, namespace: string): XmlElement {
  const properties = clone(plain);
  const id = state.relate(`${namespace}/hyperlink`, url, true);
  setRunProperty(properties, element("a:hlinkClick", { "xmlns:r": namespace, "r:id": id }));
  return properties;
}
