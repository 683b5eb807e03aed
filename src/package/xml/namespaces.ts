import { isElement, walk, type XmlElement } from "./tree.js";

const OOXML = "http://schemas.openxmlformats.org";
export const STRICT = "http://purl.oclc.org/ooxml";
const OFFICE = "http://schemas.microsoft.com/office";

/** By canonical prefix. */
export const NAMESPACES = {
  w: `${OOXML}/wordprocessingml/2006/main`,
  r: `${OOXML}/officeDocument/2006/relationships`,
  m: `${OOXML}/officeDocument/2006/math`,
  wp: `${OOXML}/drawingml/2006/wordprocessingDrawing`,
  a: `${OOXML}/drawingml/2006/main`,
  pic: `${OOXML}/drawingml/2006/picture`,
  mc: `${OOXML}/markup-compatibility/2006`,
  w14: `${OFFICE}/word/2010/wordml`,
  w15: `${OFFICE}/word/2012/wordml`,
  wp14: `${OFFICE}/word/2010/wordprocessingDrawing`,
  wps: `${OFFICE}/word/2010/wordprocessingShape`,
  pkg: `${OFFICE}/2006/xmlPackage`,
  wx: `${OFFICE}/word/2003/auxHint`,
  aml: "http://schemas.microsoft.com/aml/2001/core",
  v: "urn:schemas-microsoft-com:vml",
  o: "urn:schemas-microsoft-com:office:office",
  w10: "urn:schemas-microsoft-com:office:word",
} as const;

export type Prefix = keyof typeof NAMESPACES;

export const STRICT_NAMESPACES: Partial<Record<Prefix, string>> = {
  w: `${STRICT}/wordprocessingml/main`,
  r: `${STRICT}/officeDocument/relationships`,
  m: `${STRICT}/officeDocument/math`,
  wp: `${STRICT}/drawingml/wordprocessingDrawing`,
  a: `${STRICT}/drawingml/main`,
  pic: `${STRICT}/drawingml/picture`,
};

export const WORD_2003_NAMESPACE = `${OFFICE}/word/2003/wordml`;

const PREFIXES = new Map<string, string>(
  [...Object.entries(NAMESPACES), ...Object.entries(STRICT_NAMESPACES), ["w", WORD_2003_NAMESPACE] as const].map(
    ([prefix, uri]) => [uri, prefix],
  ),
);

// Markup compatibility attributes, whose values are prefixes or prefixed names.
const PREFIX_LISTS = new Set(["mc:Ignorable", "mc:MustUnderstand", "mc:ProcessContent", "Requires"]);

/** Renames prefixes in place, so that `w:p` means a Word paragraph whatever the file called it. */
export function canonicalizePrefixes(node: XmlElement, outer: ReadonlyMap<string, string> = new Map()): void {
  const renames = declaredRenames(node, outer);
  if (renames.size > 0) rename(node, renames);
  for (const inner of node.children) if (isElement(inner)) canonicalizePrefixes(inner, renames);
}

/** Repeats on the root what paragraphs, runs and their wrappers declare, so that any of them can be taken apart. */
export function shareDeclarations(root: XmlElement): void {
  walk(root, ({ name, attributes }) => {
    if (name === "w:drawing") return false;
    for (const key in attributes) if (key.startsWith("xmlns:")) root.attributes[key] ??= attributes[key]!;
    return true;
  });
}

function declaredRenames(node: XmlElement, outer: ReadonlyMap<string, string>): ReadonlyMap<string, string> {
  let renames = outer;
  for (const name in node.attributes) {
    if (!isDeclaration(name)) continue;
    const prefix = name.slice("xmlns:".length);
    const canonical =
      PREFIXES.get(node.attributes[name]!) ?? (Object.hasOwn(NAMESPACES, prefix) ? `${prefix}-other` : prefix);
    if (canonical !== (renames.get(prefix) ?? prefix)) renames = new Map(renames).set(prefix, canonical);
  }
  return renames;
}

function isDeclaration(name: string): boolean {
  return name === "xmlns" || name.startsWith("xmlns:");
}

function rename(node: XmlElement, renames: ReadonlyMap<string, string>): void {
  const qualify = (name: string): string => {
    const colon = name.indexOf(":");
    const prefix = renames.get(name.slice(0, Math.max(colon, 0)));
    return prefix ? `${prefix}:${name.slice(colon + 1)}` : name;
  };
  const renameListed = (word: string): string => (word.includes(":") ? qualify(word) : (renames.get(word) ?? word));
  const attributes: Record<string, string> = {};
  for (const [name, value] of Object.entries(node.attributes)) {
    const declared = isDeclaration(name) && renames.get(name.slice("xmlns:".length));
    const renamed = declared ? `xmlns:${declared}` : name.includes(":") ? qualify(name) : name;
    attributes[renamed] = PREFIX_LISTS.has(renamed) ? value.replace(/\S+/g, renameListed) : value;
  }
  node.name = qualify(node.name);
  node.attributes = attributes;
}
