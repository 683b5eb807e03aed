import type { Token } from "../../language/host.js";
import { escapeAttribute, escapeText } from "../../package/xml/escape.js";
import { startTag } from "../../package/xml/serialize.js";
import { isElement, type XmlNode } from "../../package/xml/tree.js";
import { group, isLateSlot, isSlot, isTag, type Annotated, type LateSlot } from "./nodes.js";
import type { RenderState } from "./render-state.js";

/** A token, and how many blocks and actions it stands in. */
export interface NestedToken {
  token: Token<RenderState> | { type: "late"; write: LateSlot["write"] };
  depth: number;
}

/** A tree as a sequence, in which all markup between two dynamic nodes is one fixed token. */
export function flatten(prolog: string, root: XmlNode): NestedToken[] {
  const entries: NestedToken[] = [];
  let text = prolog;
  let depth = 0;

  const flush = (): void => {
    if (text) entries.push({ token: { type: "fixed", text }, depth });
    text = "";
  };
  const add = (token: NestedToken["token"], deeper: number = 0): void => {
    flush();
    entries.push({ token, depth });
    depth += deeper;
  };

  const visit = (node: XmlNode): void => {
    if (!isElement(node)) text += escapeText(node);
    // A copy, because a header that two sections show has its tags twice.
    else if (isTag(node)) add({ ...node.tag }, { open: 1, close: -1, branch: 0, single: 0 }[node.role]);
    else if (isLateSlot(node)) add({ type: "late", write: node.write });
    else if (isSlot(node)) {
      const { token } = node;
      if (token.type === "fixed") text += token.text;
      else if (token.type !== "action-start") add(token);
      else {
        add(token, 1);
        node.children.forEach(visit);
        add({ type: "action-end" }, -1);
      }
    } else if (node.name.startsWith("#")) node.children.forEach(visit);
    else visitElement(node);
  };

  const visitElement = (node: Annotated): void => {
    const { name, attributes, dynamicAttributes, children } = node;
    if (!dynamicAttributes) text += startTag(node).slice(0, -1);
    else {
      text += `<${name}`;
      for (const [attribute, value] of Object.entries(attributes)) {
        text += ` ${attribute}="`;
        if (dynamicAttributes[attribute]) visit(dynamicAttributes[attribute]);
        else text += escapeAttribute(value);
        text += '"';
      }
    }
    // A paragraph always has an end tag, by which a guard finds it.
    if (children.length === 0 && !name.endsWith(":p")) text += "/>";
    else {
      text += ">";
      children.forEach(visit);
      text += `</${name}>`;
    }
  };

  visit(root);
  flush();
  return entries;
}

/** The tokens of nodes that hold no late slot. */
export function tokensOfNodes(nodes: XmlNode[]): Token<RenderState>[] {
  return flatten("", group(nodes)).map(({ token }) => token as Token<RenderState>);
}
