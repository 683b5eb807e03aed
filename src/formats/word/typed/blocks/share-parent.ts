import { ancestorsOf, replaceChild } from "../../../../package/xml/editing.js";
import { clone, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { contentOf, LINKS } from "../../wordml/structure.js";

export type Parents = Map<XmlElement, XmlElement>;

/** Makes the nodes siblings, in the innermost element that holds them all. */
export function shareParent(nodes: readonly XmlElement[], parents: Parents): void {
  const ancestors = nodes.map((node) => ancestorsOf(node, parents));
  const shared = ancestors[0]!.find((ancestor) => ancestors.every((others) => others.includes(ancestor)))!;
  for (const node of nodes) liftInto(shared, node, parents);
}

/** Makes a node a child of its ancestor. A link between them is split around it, and any other wrapper dissolves. */
export function liftInto(ancestor: XmlElement, node: XmlElement, parents: Parents): void {
  for (let wrapper = parents.get(node)!; wrapper !== ancestor; wrapper = parents.get(node)!) {
    const outer = parents.get(wrapper)!;
    const replacements = LINKS.has(wrapper.name) ? splitAround(wrapper, node, parents) : contentOf(wrapper);
    replaceChild(outer, wrapper, replacements);
    for (const replacement of replacements) parents.set(replacement, outer);
  }
}

function splitAround(link: XmlElement, node: XmlElement, parents: Parents): XmlElement[] {
  const content = elementsOf(link);
  const half = (children: XmlElement[]): XmlElement[] => {
    const copy = { ...clone({ ...link, children: [] }), children };
    for (const inner of children) parents.set(inner, copy);
    return children.length > 0 ? [copy] : [];
  };
  return [...half(content.slice(0, content.indexOf(node))), node, ...half(content.slice(content.indexOf(node) + 1))];
}
