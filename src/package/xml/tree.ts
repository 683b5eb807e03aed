/** Names carry the canonical prefix of their namespace (see namespaces.ts). Text and attributes are unescaped. */
export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: XmlNode[];
}

export type XmlNode = XmlElement | string;

export function element(name: string, attributes: Record<string, string> = {}, children: XmlNode[] = []): XmlElement {
  return { name, attributes, children };
}

export function isElement(node: XmlNode | undefined): node is XmlElement {
  return typeof node === "object";
}

export function elementsOf(parent: XmlElement | undefined, name?: string): XmlElement[] {
  return (parent?.children ?? []).filter(isElement).filter((node) => name === undefined || node.name === name);
}

/** The first element along a path of child names. */
export function child(parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  let found = parent;
  for (const name of path)
    found = found?.children.find((node): node is XmlElement => isElement(node) && node.name === name);
  return found;
}

/** The `w:val` of the element along a path of child names. */
export function valueAt(parent: XmlElement | undefined, ...path: string[]): string | undefined {
  return child(parent, ...path)?.attributes["w:val"];
}

/** Visits the elements below `parent` in document order. Returning false skips an element's children. */
export function walk(parent: XmlElement, visit: (node: XmlElement, parent: XmlElement) => boolean | void): void {
  for (const node of parent.children) if (isElement(node) && visit(node, parent) !== false) walk(node, visit);
}

/** The elements below `parent` that pass a test, in document order. `enters` can keep the search out of an element. */
export function findAll(
  parent: XmlElement,
  test: (node: XmlElement) => boolean,
  enters?: (node: XmlElement) => boolean,
): XmlElement[] {
  const found: XmlElement[] = [];
  walk(parent, (node) => {
    if (test(node)) found.push(node);
    return enters?.(node);
  });
  return found;
}

/** The elements below `parent` with one of the names, in document order. */
export function descendants(parent: XmlElement, ...names: string[]): XmlElement[] {
  return findAll(parent, ({ name }) => names.includes(name));
}

/** Replaces elements below `parent`, innermost first, with what `replace` returns. Undefined keeps an element. */
export function rewrite(
  parent: XmlElement,
  replace: (node: XmlElement, parent: XmlElement) => XmlNode[] | undefined,
): void {
  const children: XmlNode[] = [];
  for (const node of parent.children) {
    if (isElement(node)) rewrite(node, replace);
    for (const replacement of (isElement(node) && replace(node, parent)) || [node]) children.push(replacement);
  }
  parent.children = children;
}

export function textOf(node: XmlNode): string {
  return isElement(node) ? node.children.map(textOf).join("") : node;
}

export function clone(node: XmlElement): XmlElement {
  const children = node.children.map((inner) => (isElement(inner) ? clone(inner) : inner));
  return { ...node, attributes: { ...node.attributes }, children };
}

export function removeChildren(parent: XmlElement, ...names: string[]): void {
  parent.children = parent.children.filter((node) => !isElement(node) || !names.includes(node.name));
}

export function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}
