import { become } from "../../package/xml/editing.js";
import type { XmlElement } from "../../package/xml/tree.js";
import { stateSlot } from "./nodes.js";

/** Leaves a node out of each document in which its output lacks the markup. */
export function keepOnlyWith(markup: RegExp, node: XmlElement, finish: (xml: string) => string = String): void {
  const write = (xml: string): string => (markup.test(xml) ? xml : "");
  become(node, (former) => ({
    ...stateSlot("unless-empty", (_, body) => write(finish(body())), [former]),
    conditional: true,
  }));
}
