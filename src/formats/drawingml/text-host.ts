import type { Problem } from "../../errors/docgate-error.js";
import type { XmlElement } from "../../package/xml/tree.js";
import type { ModifierWriter } from "../markers/writers.js";
import type { MarkerNode } from "../program/nodes.js";
import type { NodeWriters } from "../writers/node-writers.js";

/** The file that a text stands in. */
export interface TextHost {
  faults: Problem[];
  /** Of relationships, which Strict has its own of. */
  linkNamespace: string;
  /** Gives the id of a link, in a file whose relationships are made only after its program has run. */
  linkId?(url: string): string;
  /** Set once something is found that may take long on small data. */
  isSlow?: boolean;
}

export type TextWriters = NodeWriters<MarkerNode, TextHost>;
export type TextModifier = ModifierWriter<MarkerNode, TextHost, XmlElement[]>;
