import { escapeAttribute } from "../../../package/xml/escape.js";
import { serialize } from "../../../package/xml/serialize.js";
import { isElement, localName, type XmlElement, type XmlNode } from "../../../package/xml/tree.js";
import type { Job } from "./job.js";

export type Writer = (job: Job) => string;

/** By local name. A rule that returns undefined leaves its element to the default. */
export type Rules = Record<string, (node: XmlElement, xml: XmlCompiler) => Writer | undefined>;

/** Undefined removes an attribute. */
export type Changes = Record<string, string | number | undefined>;

/** Writes an element with other attributes, or other content. */
export type ElementWriter = (job: Job, changes?: Changes, content?: string) => string;

/** Turns a part's tree into a function that writes it for one document. What no rule touches is text already. */
export class XmlCompiler {
  constructor(private readonly rules: Rules) {}

  with(rules: Rules): XmlCompiler {
    return new XmlCompiler({ ...this.rules, ...rules });
  }

  node(node: XmlNode): Writer {
    return this.nodes([node]);
  }

  nodes(nodes: readonly XmlNode[]): Writer {
    const pieces = nodes.map((node) => this.piece(node));
    return (job) => {
      let text = "";
      for (const piece of pieces) text += typeof piece === "string" ? piece : piece(job);
      return text;
    };
  }

  /** The element without its own rule. */
  element(node: XmlElement, children: Writer = this.nodes(node.children)): ElementWriter {
    const links = linkAttributesOf(node);
    return (job, changes, content = children(job)) => {
      const attributes: Changes = { ...node.attributes, ...changes };
      for (const name of links)
        if (!changes || !(name in changes)) attributes[name] = job.part.follow(node.attributes[name]!, job);
      return elementXml(node.name, attributes, content);
    };
  }

  private piece(node: XmlNode): string | Writer {
    if (!isElement(node) || this.isFixed(node)) return serialize(node);
    const ruled = this.ruleFor(node)?.(node, this);
    if (ruled) return ruled;
    const write = this.element(node);
    return (job) => write(job);
  }

  private ruleFor({ name }: XmlElement): Rules[string] | undefined {
    return Object.hasOwn(this.rules, localName(name)) ? this.rules[localName(name)] : undefined;
  }

  private isFixed(node: XmlNode): boolean {
    return (
      !isElement(node) ||
      (!this.ruleFor(node) &&
        linkAttributesOf(node).length === 0 &&
        node.children.every((inner) => this.isFixed(inner)))
    );
  }
}

export function linkAttributesOf({ attributes }: XmlElement): string[] {
  return Object.keys(attributes).filter((name) => name.startsWith("r:") && attributes[name]);
}

export function elementXml(name: string, attributes: Changes, content = ""): string {
  let start = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) start += ` ${key}="${typeof value === "number" ? value : escapeAttribute(value)}"`;
  }
  return content ? `${start}>${content}</${name}>` : `${start}/>`;
}

/** A list that must not be empty. Its `count`, if it has one, is kept right. */
export function listOf(node: XmlElement, xml: XmlCompiler, children: Writer = xml.nodes(node.children)): Writer {
  const write = xml.element(node, children);
  return (job) => {
    const content = children(job);
    if (!content || !("count" in node.attributes)) return content && write(job, undefined, content);
    return write(job, { count: content.split(/^<[^\s/>]+[\s/>]/.exec(content)![0]).length - 1 }, content);
  };
}

export function childNamed(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((node): node is XmlElement => isElement(node) && localName(node.name) === name);
}

/** The parent with a new child, put before the first of those that must follow it. */
export function withChild(parent: XmlElement, node: XmlElement, followers: string): XmlElement {
  const index = parent.children.findIndex(
    (other) => isElement(other) && followers.split(/\s+/).includes(localName(other.name)),
  );
  return { ...parent, children: parent.children.toSpliced(index < 0 ? parent.children.length : index, 0, node) };
}
