import type { Problem } from "../../../../errors/docgate-error.js";
import type { Place } from "../../../../language/syntax.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import type { ModifierWriter } from "../../../markers/writers.js";
import type { MarkerNode } from "../../../program/nodes.js";
import type { Draft } from "../draft/draft.js";
import type { Lists } from "../slots/lists.js";

/** What the writers of a Word template share. */
export interface WordHost {
  draft: Draft;
  faults: Problem[];
  lists: Lists;
  /** The slot of each `?fill`, for `shadeHolders`. */
  fills: Map<XmlElement, Place>;
}

export type WordModifier = ModifierWriter<MarkerNode, WordHost, XmlElement[]>;
