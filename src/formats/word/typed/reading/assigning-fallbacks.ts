import { descendants, removeChildren, type XmlElement } from "../../../../package/xml/tree.js";
import { tagNodesIn } from "../../../program/nodes.js";

const ASSIGNING = new Set(["assign", "global", "local", "macro"]);

/**
 * A text box is in the file twice, the second time for Word 2007. If both copies ran, a running total would count
 * twice, so a box that assigns keeps only the first.
 */
export function dropAssigningFallbacks(root: XmlElement): void {
  for (const alternatives of descendants(root, "mc:AlternateContent")) {
    if (tagNodesIn(alternatives).some(({ tag }) => ASSIGNING.has(tag.name)))
      removeChildren(alternatives, "mc:Fallback");
  }
}
