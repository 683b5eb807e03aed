import { escapeText } from "../../package/xml/escape.js";
import { serialize } from "../../package/xml/serialize.js";
import { child, clone, element, elementsOf, removeChildren, type XmlElement } from "../../package/xml/tree.js";
import { isDynamic, type MarkerNode } from "../program/nodes.js";

export const FILLS = ["a:noFill", "a:solidFill", "a:gradFill", "a:blipFill", "a:pattFill", "a:grpFill"];

const RUN_ORDER =
  `a:ln a:solidFill a:effectLst a:effectDag a:highlight a:uLnTx a:uLn a:uFillTx a:uFill a:latin a:ea a:cs
  a:sym a:hlinkClick a:hlinkMouseOver a:rtl a:extLst`.split(/\s+/);

/** A copy of the marker's formatting that can be written as plain text. */
export function propertiesOf(marker: MarkerNode): XmlElement {
  const properties = clone(child(marker, "a:rPr") ?? element("a:rPr"));
  properties.children = elementsOf(properties).filter((node) => !isDynamic(node));
  return properties;
}

/** Puts a property where the schema wants it, in place of the one of its kind. */
export function setRunProperty(properties: XmlElement, property: XmlElement): void {
  removeChildren(properties, ...(FILLS.includes(property.name) ? FILLS : [property.name]));
  const rank = RUN_ORDER.indexOf(property.name);
  const nodes = elementsOf(properties);
  const next = nodes.findIndex(({ name }) => RUN_ORDER.indexOf(name) > rank);
  properties.children = nodes.toSpliced(next < 0 ? nodes.length : next, 0, property);
}

export function colourElement(name: string, hex: string): XmlElement {
  return element(name, {}, [element("a:srgbClr", { val: hex })]);
}

/** Makes the function that writes text inside an open `a:t`. A line break closes and reopens its run. */
export function textWriter(properties: XmlElement): (text: string) => string {
  const format = serialize(properties);
  const lineBreak = `</a:t></a:r><a:br>${format}</a:br><a:r>${format}<a:t>`;
  return (text) =>
    /[\r\n]/.test(text)
      ? text
          .split(/\r\n?|\n/)
          .map(escapeText)
          .join(lineBreak)
      : escapeText(text);
}

export function textRuns(text: string, properties: XmlElement): string {
  return `<a:r>${serialize(properties)}<a:t>${textWriter(properties)(text)}</a:t></a:r>`;
}
