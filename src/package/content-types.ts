import { RELATIONSHIPS_TYPE } from "./relationships.js";
import { serialize, XML_DECLARATION } from "./xml/serialize.js";
import { element, elementsOf, localName, type XmlElement } from "./xml/tree.js";

export const CONTENT_TYPES_PART = "[Content_Types].xml";

const DEFAULTS = new Map([
  ["rels", RELATIONSHIPS_TYPE],
  ["xml", "application/xml"],
  ["png", "image/png"],
  ["jpeg", "image/jpeg"],
  ["gif", "image/gif"],
  ["bmp", "image/bmp"],
]);

function extensionOf(part: string): string {
  return part.slice(part.lastIndexOf(".") + 1).toLowerCase();
}

/** Returns a function that tells which content type `[Content_Types].xml` gives a part. */
export function readContentTypes(root: XmlElement): (part: string) => string {
  const defaults = new Map(DEFAULTS);
  const overrides = new Map<string, string>();
  for (const { name, attributes } of elementsOf(root)) {
    const { Extension = "", PartName = "", ContentType = "" } = attributes;
    if (localName(name) === "Default") defaults.set(Extension.toLowerCase(), ContentType);
    else overrides.set(PartName.toLowerCase(), ContentType);
  }
  return (part) =>
    overrides.get(`/${part.toLowerCase()}`) ?? defaults.get(extensionOf(part)) ?? "application/octet-stream";
}

export function contentTypesXml(parts: Iterable<{ name: string; contentType: string }>): string {
  const defaults = new Set(["rels", "xml"]);
  let overrides = "";
  for (const { name, contentType } of parts) {
    if (DEFAULTS.get(extensionOf(name)) === contentType) defaults.add(extensionOf(name));
    else overrides += serialize(element("Override", { PartName: `/${name}`, ContentType: contentType }));
  }
  const types = [...defaults].map(
    (extension) => `<Default Extension="${extension}" ContentType="${DEFAULTS.get(extension)}"/>`,
  );
  const namespace = "http://schemas.openxmlformats.org/package/2006/content-types";
  return `${XML_DECLARATION}<Types xmlns="${namespace}">${types.join("")}${overrides}</Types>`;
}
