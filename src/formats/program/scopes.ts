import { isElement, type XmlElement } from "../../package/xml/tree.js";
import { isSlot, isTag, type Annotated, type TagNode } from "./nodes.js";

/** One branch of a block: a stretch of the template that is written whole or not at all. */
export interface Scope {
  outer: Scope | undefined;
  /** The element that holds the block, and the block's first and last node in it. */
  parent: XmlElement;
  first: XmlElement;
  last: XmlElement;
  /** True when this very block may write its body several times. */
  loops: boolean;
  /** True when this block or one around it does. */
  repeated: boolean;
}

export interface ScopePosition {
  parent: XmlElement;
  scope: Scope | undefined;
  location: string;
}

/** Visits every element with the scope that it stands in. The tags of each block must be siblings by now. */
export function walkScopes(root: XmlElement, visit: (node: XmlElement, position: ScopePosition) => void): void {
  descend(root, undefined, "the template", visit);
}

function descend(
  parent: XmlElement,
  around: Scope | undefined,
  outerLocation: string,
  visit: (node: XmlElement, position: ScopePosition) => void,
): void {
  let scope = around;
  let closers: Map<TagNode, TagNode> | undefined;
  for (const node of parent.children) {
    if (!isElement(node)) continue;
    if (isTag(node) && node.role === "close") scope = scope?.outer;
    const location = (node as Annotated).location ?? outerLocation;
    visit(node, { parent, scope, location });
    if (isTag(node)) {
      if (node.role === "open") {
        closers ??= pairTags(parent);
        scope = open(scope, parent, node, closers.get(node)!, loops(node));
      } else if (node.role === "branch") scope = { ...scope! };
    } else {
      descend(node, isSlot(node) && node.conditional ? open(scope, parent, node, node, false) : scope, location, visit);
    }
  }
}

function open(
  outer: Scope | undefined,
  parent: XmlElement,
  first: XmlElement,
  last: XmlElement,
  loops: boolean,
): Scope {
  return { outer, parent, first, last, loops, repeated: loops || (outer?.repeated ?? false) };
}

function loops({ tag }: TagNode): boolean {
  return tag.name === "list" ? tag.binds.length > 0 : ["items", "macro", "call"].includes(tag.name);
}

/** The closing tag of each opening tag among the children of `parent`. */
export function pairTags(parent: XmlElement): Map<TagNode, TagNode> {
  const closers = new Map<TagNode, TagNode>();
  const opened: TagNode[] = [];
  for (const node of parent.children.filter(isTag)) {
    if (node.role === "open") opened.push(node);
    else if (node.role === "close") closers.set(opened.pop()!, node);
  }
  return closers;
}

/** From the outermost scope to `scope`. */
export function chainOf(scope: Scope | undefined): Scope[] {
  return scope ? [...chainOf(scope.outer), scope] : [];
}

/** The variables that the blocks around a scope bind, outermost first. */
export function variablesOf(scope: Scope | undefined): string[] {
  return chainOf(scope).flatMap(({ first }) => (isTag(first) ? first.tag.binds : []));
}
