import { escapeAttribute, escapeText } from "./escape.js";
import { isElement, type XmlElement, type XmlNode } from "./tree.js";

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n';

/** The start of a single-file document. The instruction makes Windows open the .xml file in Word. */
export const WORD_XML_PROLOG = `${XML_DECLARATION}<?mso-application progid="Word.Document"?>\r\n`;

export function serialize(node: XmlNode): string {
  if (!isElement(node)) return escapeText(node);
  if (node.children.length === 0) return `<${node.name}${attributeList(node)}/>`;
  return `${startTag(node)}${node.children.map(serialize).join("")}</${node.name}>`;
}

export function startTag(node: XmlElement): string {
  return `<${node.name}${attributeList(node)}>`;
}

function attributeList({ attributes }: XmlElement): string {
  let list = "";
  for (const name in attributes) list += ` ${name}="${escapeAttribute(attributes[name]!)}"`;
  return list;
}
