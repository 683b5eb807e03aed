import { parentsBelow } from "../../../../package/xml/editing.js";
import { serialize } from "../../../../package/xml/serialize.js";
import { rewrite, type XmlElement } from "../../../../package/xml/tree.js";
import { counter, stateSlot, type Annotated } from "../../../program/nodes.js";
import { findBinaries } from "../../wordml/word2003/binaries.js";

/**
 * Word 2003 stores a picture's data once, at its first use. Blocks and replaced placeholders change which use that
 * is, so every use gets a slot that writes the data if no other has. Call the result once the markers are expanded.
 */
export function shareBinaryData(root: XmlElement): () => void {
  const binaries = new Map([...findBinaries(root)].filter(([use]) => use.name.startsWith("v:")));
  const writers = new Map<XmlElement, () => XmlElement>();
  for (const data of binaries.values()) {
    const markup = serialize(data);
    const uses = counter();
    writers.set(data, () => stateSlot("picture-data", (state) => (state.recall(uses).count++ === 0 ? markup : "")));
  }
  for (const [use, data] of binaries) Object.assign(use, { writeData: writers.get(data) });
  rewrite(root, (node) => (writers.has(node) ? [] : undefined));

  return () => {
    const parents = parentsBelow(root);
    for (const use of [...parents.keys()] as (Annotated & { writeData?: () => XmlElement })[]) {
      if (!use.writeData || use.dynamicAttributes?.["src"]) continue;
      let holder = parents.get(use)!;
      while (holder.name.startsWith("v:")) holder = parents.get(holder)!;
      holder.children.unshift(use.writeData());
    }
  };
}
