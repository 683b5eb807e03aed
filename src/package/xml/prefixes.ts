import { clone, localName, walk, type XmlElement } from "./tree.js";

/** The tree with this prefix, or none for "", on the elements of its root's namespace. Producers differ in that. */
export function withPrefix(root: XmlElement, prefix: string): XmlElement {
  const own = prefixOf(root.name);
  if (own === prefix) return root;
  const renamed = clone(root);
  const rename = (node: XmlElement): void => {
    if (prefixOf(node.name) !== own) return;
    node.name = prefix ? `${prefix}:${localName(node.name)}` : localName(node.name);
  };
  rename(renamed);
  walk(renamed, rename);
  renamed.attributes[declarationOf(prefix)] = root.attributes[declarationOf(own)] ?? "";
  return renamed;
}

export function prefixOf(name: string): string {
  return name.slice(0, Math.max(name.indexOf(":"), 0));
}

export function declarationOf(prefix: string): string {
  return prefix ? `xmlns:${prefix}` : "xmlns";
}
