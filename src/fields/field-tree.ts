import type { Field } from "./field.js";

export interface FieldNode {
  field: Field;
  /** The last step of the path as the template spells it. Empty for the item of a list. */
  name: string;
  /** The members of an OBJECT, or of each item of a LIST of objects. */
  children: FieldNode[];
  /** The item of a LIST of plain values or of lists. */
  item?: FieldNode;
}

/** `a[].b` is the member `b` of `a`, and `a[]` is the nameless item of `a`. The top level's parent is "". */
export function splitPath(path: string): { parent: string; name: string } {
  if (path.endsWith("[]")) return { parent: path.slice(0, -2), name: "" };
  const dot = path.lastIndexOf(".");
  return { parent: path.slice(0, Math.max(dot, 0)).replace(/\[\]$/, ""), name: path.slice(dot + 1) };
}

export function isWithin(path: string, ancestor: string): boolean {
  return path.startsWith(`${ancestor}.`) || path.startsWith(`${ancestor}[]`);
}

/** The top-level fields, each with what it holds. */
export function fieldTree(fields: readonly Field[]): FieldNode[] {
  const top: FieldNode[] = [];
  const nodes = new Map<string, FieldNode>();
  for (const field of fields) {
    const { parent, name } = splitPath(field.path);
    // A list holds the members of its items itself.
    if (name === "" && field.kind === "OBJECT") continue;
    const node: FieldNode = { field, name, children: [] };
    nodes.set(field.path, node);
    const holder = nodes.get(parent);
    if (parent === "") top.push(node);
    else if (!holder) throw new Error(`The field ${field.path} comes before its parent.`);
    else if (name === "") holder.item = node;
    else holder.children.push(node);
  }
  return top;
}

/** The nodes and all below them, a parent before its children. */
export function allNodes(nodes: readonly FieldNode[]): FieldNode[] {
  return nodes.flatMap((node) => [node, ...allNodes(node.item ? [node.item] : node.children)]);
}

/** Whether a path into the data is `outer`, or lies below it. */
export function leadsThrough(path: string, outer: string): boolean {
  return path.startsWith(outer) && /^($|[.[])/.test(path.slice(outer.length));
}
