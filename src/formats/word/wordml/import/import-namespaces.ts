import { NAMESPACES } from "../../../../package/xml/namespaces.js";
import { elementsOf, type XmlElement } from "../../../../package/xml/tree.js";

const IGNORABLE = "mc:Ignorable";

/** Makes the prefixes of `declarations` mean the same for the children of `holder` once they stand below `root`. */
export function importNamespaces(holder: XmlElement, declarations: Record<string, string>, root: XmlElement): void {
  const ignorable = words(declarations[IGNORABLE]);
  for (const [name, uri] of Object.entries(declarations)) {
    if (!name.startsWith("xmlns:")) continue;
    const prefix = name.slice("xmlns:".length);
    root.attributes[name] ??= uri;
    const isFree = root.attributes[name] === uri;
    for (const node of isFree ? [root] : elementsOf(holder)) {
      node.attributes[name] ??= uri;
      if (!ignorable.includes(prefix)) continue;
      root.attributes["xmlns:mc"] ??= NAMESPACES.mc;
      node.attributes[IGNORABLE] = [...new Set([...words(node.attributes[IGNORABLE]), prefix])].join(" ");
    }
  }
}

function words(list: string | undefined): string[] {
  return list?.match(/\S+/g) ?? [];
}
