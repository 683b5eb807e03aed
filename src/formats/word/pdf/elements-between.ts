import { walk, type XmlElement } from "../../../package/xml/tree.js";

/** The elements called `name` that start between a key of `endOf` and its value, in document order. */
export function elementsBetween(
  root: XmlElement,
  endOf: ReadonlyMap<XmlElement | undefined, XmlElement>,
  name: string,
): XmlElement[] {
  const found: XmlElement[] = [];
  let end: XmlElement | undefined;
  walk(root, (node) => {
    end = node === end ? undefined : (end ?? endOf.get(node));
    if (end && node.name === name) found.push(node);
  });
  return found;
}
