import { isElement, walk, type XmlElement, type XmlNode } from "./tree.js";

/** Puts nodes in the place of a child. */
export function replaceChild(parent: XmlElement, node: XmlNode, replacements: readonly XmlNode[]): void {
  const index = parent.children.indexOf(node);
  parent.children = [...parent.children.slice(0, index), ...replacements, ...parent.children.slice(index + 1)];
}

/** Turns an element into another, so that whatever holds it need not be known. */
export function become(node: XmlElement, make: (former: XmlElement) => XmlElement): void {
  const replacement = make({ ...node });
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, replacement);
}

export function parentsBelow(root: XmlElement): Map<XmlElement, XmlElement> {
  const parents = new Map<XmlElement, XmlElement>();
  walk(root, (node, parent) => {
    parents.set(node, parent);
  });
  return parents;
}

/** From the parent up to the root. */
export function ancestorsOf(node: XmlElement, parents: ReadonlyMap<XmlElement, XmlElement>): XmlElement[] {
  const parent = parents.get(node);
  return parent ? [parent, ...ancestorsOf(parent, parents)] : [];
}

/** Whether any element below `root` passes the test. */
export function contains(root: XmlElement, test: (node: XmlElement) => boolean): boolean {
  return root.children.some((node) => isElement(node) && (test(node) || contains(node, test)));
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
