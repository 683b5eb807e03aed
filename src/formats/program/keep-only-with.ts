import { become } from "../../package/xml/editing.js";
import type { XmlElement } from "../../package/xml/tree.js";
import { stateSlot } from "./nodes.js";

/** Lets `finish` rewrite, or leave out, what a node has written in each document. */
export function finishOutput(node: XmlElement, finish: (xml: string) => string): void {
  become(node, (former) => ({ ...stateSlot("finish", (_, body) => finish(body()), [former]), conditional: true }));
}

/** Leaves a node out of each document in which its output lacks the markup. */
export function keepOnlyWith(markup: RegExp, node: XmlElement, finish: (xml: string) => string = String): void {
  const write = (xml: string): string => (markup.test(xml) ? xml : "");
  finishOutput(node, (xml) => write(finish(xml)));
}
