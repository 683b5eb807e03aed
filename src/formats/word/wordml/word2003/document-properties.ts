import { NAMESPACES } from "../../../../package/xml/namespaces.js";
import { child, element, elementsOf, localName, textOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { Conversion } from "./conversion.js";
import { dateTime, onOff, text, unsigned, type ValueConverter } from "./vocabulary/values.js";

const OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006";
const PACKAGE = "http://schemas.openxmlformats.org/package/2006";
const TYPE = "application/vnd.openxmlformats";
const USER_DEFINED = "{D5CDD505-2E9C-101B-9397-08002B2CF9AE}";

/** The OOXML name and the type of each property, by its Word 2003 name. */
type Properties = Record<string, [name: string, read: ValueConverter]>;

const CORE: Properties = {
  Title: ["dc:title", text],
  Subject: ["dc:subject", text],
  Author: ["dc:creator", text],
  Keywords: ["cp:keywords", text],
  Description: ["dc:description", text],
  LastAuthor: ["cp:lastModifiedBy", text],
  Revision: ["cp:revision", unsigned],
  LastPrinted: ["cp:lastPrinted", dateTime],
  Created: ["dcterms:created", dateTime],
  LastSaved: ["dcterms:modified", dateTime],
  Category: ["cp:category", text],
};

const EXTENDED: Properties = Object.fromEntries([
  ...["Manager", "Company", "HyperlinkBase"].map((name) => [name, [name, text]]),
  ...["TotalTime", "Pages", "Words", "Characters", "Lines", "Paragraphs", "CharactersWithSpaces"].map((name) => [
    name,
    [name, unsigned],
  ]),
]);

const CUSTOM_TYPES = new Map<string | undefined, [name: string, read: ValueConverter]>([
  ["float", ["vt:r8", (value) => (/^-?\d+(\.\d+)?$/.test(value) ? value : undefined)]],
  ["boolean", ["vt:bool", (value) => onOff(value)?.replace("1", "true").replace("0", "false")]],
  ["dateTime.tz", ["vt:filetime", dateTime]],
]);

export function convertDocumentProperties(root: XmlElement, conversion: Conversion): void {
  const add = (file: string, contentType: string, relationshipType: string, part: XmlElement): void => {
    if (part.children.length > 0) conversion.addTopPart(`docProps/${file}.xml`, contentType, relationshipType, part);
  };
  const builtIn = child(root, "o:DocumentProperties");
  const coreNamespaces = {
    "xmlns:cp": `${PACKAGE}/metadata/core-properties`,
    "xmlns:dc": "http://purl.org/dc/elements/1.1/",
    "xmlns:dcterms": "http://purl.org/dc/terms/",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
  };
  const core = element("cp:coreProperties", coreNamespaces, pick(builtIn, CORE));
  add("core", `${TYPE}-package.core-properties+xml`, `${PACKAGE}/relationships/metadata/core-properties`, core);

  const custom = elementsOf(child(root, "o:CustomDocumentProperties")).map(customProperty);
  for (const [file, kind, children] of [
    ["app", "extended-properties", pick(builtIn, EXTENDED)],
    ["custom", "custom-properties", custom],
  ] as const) {
    const part = element(
      "Properties",
      { xmlns: `${OFFICE}/${kind}`, "xmlns:vt": `${OFFICE}/docPropsVTypes` },
      children,
    );
    add(file, `${TYPE}-officedocument.${kind}+xml`, `${NAMESPACES.r}/${kind}`, part);
  }
}

function pick(given: XmlElement | undefined, properties: Properties): XmlElement[] {
  return Object.entries(properties).flatMap(([source, [name, read]]) => {
    const value = read(textOf(child(given, `o:${source}`) ?? ""));
    return value ? element(name, name.startsWith("dcterms:") ? { "xsi:type": "dcterms:W3CDTF" } : {}, [value]) : [];
  });
}

function customProperty(node: XmlElement, index: number): XmlElement {
  // The property's name is the element's, with `_x0020_` for what an XML name cannot hold.
  const name = localName(node.name).replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
  const [type, read] = CUSTOM_TYPES.get(node.attributes["dt:dt"]) ?? [];
  const typed = read?.(textOf(node));
  const value = type && typed ? element(type, {}, [typed]) : element("vt:lpwstr", {}, [textOf(node)]);
  return element("property", { fmtid: USER_DEFINED, pid: String(index + 2), name }, [value]);
}
