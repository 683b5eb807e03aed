import { getOrAdd } from "../../collections/get-or-add.js";
import type { Problem } from "../../errors/docgate-error.js";
import type { FieldNode } from "../../fields/field-tree.js";
import type { Json } from "../../fields/field.js";
import { append } from "../../package/xml/editing.js";
import { escapeAttribute, escapeText } from "../../package/xml/escape.js";
import { localName } from "../../package/xml/tree.js";
import { fieldMatcher } from "../field-matcher.js";
import type { ReaderContext } from "../record-file.js";
import { setMember } from "../table/row-reader.js";
import { typedText } from "../typed-text.js";
import { Doubt } from "../typing.js";
import { childElements, ownText, type XmlElement } from "./stream-xml.js";

const OWN_ATTRIBUTE = /^(xmlns$|xmlns:|xsi:|xml:)/;
const VOID_HTML = ["br", "hr", "img"];

/** An element's attributes and child elements, as if all were elements. */
export function membersOf(element: XmlElement): XmlElement[] {
  const attributes = Object.entries(element.attributes)
    .filter(([name]) => !OWN_ATTRIBUTE.test(name))
    .map(([name, value]) => ({ name: localName(name), attributes: {}, children: [value], line: element.line }));
  return [...attributes, ...childElements(element)];
}

/** Reads elements as the fields say, since XML alone does not tell a list of one from an object. */
export class ElementReader {
  private readonly matchers = new Map<readonly FieldNode[], ReturnType<typeof fieldMatcher>>();
  private problems: Problem[] = [];

  constructor(private readonly context: ReaderContext) {}

  find(name: string, nodes: readonly FieldNode[]): FieldNode | undefined {
    const routes = getOrAdd(this.matchers, nodes, () => fieldMatcher(nodes.map((node) => [node])))(name);
    return routes.length === 1 ? routes[0]![0] : undefined;
  }

  record(element: XmlElement, nodes: readonly FieldNode[]): { data: Json; problems: Problem[] } {
    this.problems = [];
    return { data: this.object(element, nodes, ""), problems: this.problems };
  }

  private object(element: XmlElement, nodes: readonly FieldNode[], path: string): Json {
    const groups = new Map<FieldNode | string, XmlElement[]>();
    for (const member of membersOf(element)) append(groups, this.find(member.name, nodes) ?? member.name, member);
    const data = {};
    for (const [key, group] of groups) {
      // What names no field is passed on, for the validator to refuse or ignore.
      if (typeof key === "string") setMember(data, key, ownText(group[0]!).trim());
      else setMember(data, key.name, this.member(group, key, path ? `${path}.${key.name}` : key.name));
    }
    return data;
  }

  private member(group: XmlElement[], node: FieldNode, path: string): Json {
    const { kind } = node.field;
    const first = group[0]!;
    if (kind === "LOCALIZED_TEXT" && first.attributes["xml:lang"]) {
      return Object.fromEntries(group.map((each) => [each.attributes["xml:lang"] ?? "", unindented(ownText(each))]));
    }
    if (group.length === 1) return this.value(first, node, path);
    if (kind === "LIST" || kind === "CHOICES") return this.items(group, node, path);
    return this.refuse(new Doubt("The field is given twice.", "DUPLICATE_FIELD"), group[1]!, path);
  }

  private value(element: XmlElement, node: FieldNode, path: string): Json {
    if (/^(true|1)$/.test(element.attributes["xsi:nil"] ?? "")) return null;
    const { field, children } = node;
    const inner = childElements(element);
    const text = ownText(element);
    if (field.kind === "OBJECT" && text.trim() === "") return this.object(element, children, path);
    if (field.kind === "LIST" || field.kind === "CHOICES") {
      if (membersOf(element).some(({ name }) => this.find(name, children))) return this.items([element], node, path);
      if (text.trim() === "") return this.items(inner, node, path);
      // The one element of a list is one item, whatever commas it has.
      if (field.kind === "LIST") return this.items([element], node, path);
    }
    if (inner.length > 0) {
      if (field.kind === "RICH_TEXT") return element.children.map(serialize).join("").trim();
      if (field.kind === "LOCALIZED_TEXT") return this.object(element, [], path);
      return this.refuse(
        new Doubt(`Expected a value, not the element <${inner[0]!.name}>.`, "WRONG_TYPE"),
        element,
        path,
      );
    }
    if (field.kind === "TEXT" || field.kind === "RICH_TEXT") return unindented(text);
    const { context } = this;
    const value = typedText(text.trim(), node, {
      context,
      warn: (warning) =>
        context.warnings.add({ ...warning, path: field.path, location: `line ${element.line}` }, field.path),
    });
    return value instanceof Doubt ? this.refuse(value, element, path) : value;
  }

  private items(elements: XmlElement[], { field, item, children }: FieldNode, path: string): Json {
    return elements.map((element, index) => {
      const itemPath = `${path}[${index}]`;
      if (children.length > 0) return this.object(element, children, itemPath);
      const kind = field.kind === "CHOICES" ? "CHOICE" : childElements(element).length > 0 ? "OBJECT" : "TEXT";
      return this.value(element, item ?? { name: "", children, field: { ...field, kind } }, itemPath);
    });
  }

  private refuse({ code, message }: Doubt, { line }: XmlElement, path: string): null {
    this.problems.push({ code, message, path, location: `line ${line}` });
    return null;
  }
}

/** Spaces count in text, except those that pretty-printing puts around it. */
function unindented(text: string): string {
  return /^[ \t]*\n/.test(text) ? text.trim() : text;
}

function serialize(node: XmlElement | string): string {
  if (typeof node === "string") return escapeText(node);
  const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${escapeAttribute(value)}"`);
  const end = VOID_HTML.includes(node.name) ? "" : `</${node.name}>`;
  return `<${node.name}${attributes.join("")}>${node.children.map(serialize).join("")}${end}`;
}
