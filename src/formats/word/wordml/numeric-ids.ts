import { walk, type XmlElement } from "../../../package/xml/tree.js";
import { idsOf } from "./ids.js";
import { rangeMarkOf } from "./ranges.js";

/** The numeric ids of a tree, which a fresh one must avoid. */
export function idsIn(root: XmlElement): number[] {
  const ids: number[] = [];
  walk(root, (node, parent) => {
    const attribute =
      numericIdOf(node, parent) ?? rangeMarkOf(node)?.idAttribute ?? (node.name === "aml:annotation" && "aml:id");
    if (attribute) ids.push(Number(node.attributes[attribute]));
  });
  return ids;
}

export function numericIdOf(node: XmlElement, parent: XmlElement): string | undefined {
  return idsOf(node, parent).find(([kind]) => kind === "drawing" || kind === "control")?.[1];
}
