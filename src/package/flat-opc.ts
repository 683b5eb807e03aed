import { limitExceeded, type Limits } from "../errors/limits.js";
import { OfficePackage } from "./office-package.js";
import { decodeXml } from "./xml/decode.js";
import { escapeAttribute } from "./xml/escape.js";
import { NAMESPACES } from "./xml/namespaces.js";
import { WORD_XML_PROLOG } from "./xml/serialize.js";
import { child, elementsOf, textOf, type XmlElement } from "./xml/tree.js";

/** The package in a `pkg:package` element. */
export function readFlatOpc(root: XmlElement, limits: Limits): OfficePackage {
  const parts = elementsOf(root, "pkg:part");
  if (parts.length > limits.templateParts)
    throw limitExceeded(limits, "templateParts", "The template has too many parts");
  const result = new OfficePackage(limits);
  for (const part of parts) {
    const { "pkg:name": name = "", "pkg:contentType": contentType = "application/octet-stream" } = part.attributes;
    const data = child(part, "pkg:xmlData");
    const [xml] = elementsOf(data);
    if (xml) xml.attributes = { ...inheritedNamespaces(root, part, data!), ...xml.attributes };
    result.add(name.replace(/^\//, ""), contentType, xml ?? Buffer.from(textOf(part), "base64"));
  }
  return result;
}

function inheritedNamespaces(...ancestors: XmlElement[]): Record<string, string> {
  const attributes = ancestors.flatMap((ancestor) => Object.entries(ancestor.attributes));
  return Object.fromEntries(attributes.filter(([name]) => name.startsWith("xmlns:") && name !== "xmlns:pkg"));
}

/** One `pkg:part` element. */
export function flatPart(name: string, contentType: string, bytes: Buffer): Buffer {
  const start = `<pkg:part pkg:name="/${escapeAttribute(name)}" pkg:contentType="${escapeAttribute(contentType)}"`;
  if (/^application\/(.*\+)?xml$/.test(contentType) && bytes.length > 0) {
    const xml = decodeXml(bytes, name).replace(/^\s*<\?xml\s[^>]*>\s*/, "");
    return Buffer.from(`${start}><pkg:xmlData>${xml}</pkg:xmlData></pkg:part>`);
  }
  const base64 = bytes.toString("base64").replace(/.{76}/g, "$&\n");
  return Buffer.from(`${start} pkg:compression="store"><pkg:binaryData>${base64}</pkg:binaryData></pkg:part>`);
}

/** A Word XML Document from the results of `flatPart`. */
export function writeFlatOpc(parts: readonly Buffer[]): Buffer {
  const start = Buffer.from(`${WORD_XML_PROLOG}<pkg:package xmlns:pkg="${NAMESPACES.pkg}">`);
  return Buffer.concat([start, ...parts, Buffer.from("</pkg:package>")]);
}
