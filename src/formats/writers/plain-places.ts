import type { Problem } from "../../errors/docgate-error.js";
import { escapeAttribute, escapeText } from "../../package/xml/escape.js";
import { elementsOf, isElement, textOf, type XmlElement } from "../../package/xml/tree.js";
import { setDynamicAttribute } from "../program/nodes.js";
import { plainTemplate } from "./plain-template.js";

/** Fills the markers in an attribute, such as alt text. */
export function fillAttribute(node: XmlElement, name: string, location: string, faults: Problem[]): void {
  const escapes = { fixed: escapeAttribute, value: escapeAttribute };
  const nodes = plainTemplate(node.attributes[name] ?? "", location, escapes, faults);
  if (nodes) setDynamicAttribute(node, name, ...nodes);
}

/** Fills the markers in the texts of a document property. */
export function fillProperty(node: XmlElement, location: string, faults: Problem[]): void {
  const escapes = { fixed: escapeText, value: escapeText };
  if (node.children.some(isElement)) for (const inner of elementsOf(node)) fillProperty(inner, location, faults);
  else node.children = plainTemplate(textOf(node), location, escapes, faults) ?? node.children;
}
