import { walk, type XmlElement } from "../../../package/xml/tree.js";
import { rangeMarkOf } from "./ranges.js";

/** What Word wants to be unique in a document, apart from ranges and notes, which have two ends. */
export type IdKind = "paragraph" | "drawing" | "control" | "shape";

/** The attributes in which an element may have such an id. */
export function idsOf({ name }: XmlElement, parent: XmlElement): [IdKind, attribute: string][] {
  if (name === "w:p" || name === "w:tr") return [["paragraph", "w14:paraId"]];
  if (name === "wp:docPr") return [["drawing", "id"]];
  if (name === "w:id" && parent.name === "w:sdtPr") return [["control", "w:val"]];
  if (!name.startsWith("v:") || name === "v:shapetype") return [];
  return [
    ["shape", "id"],
    ["shape", "o:spid"],
  ];
}

/** The numeric ids of a tree, which a fresh one must avoid. */
export function idsIn(root: XmlElement): number[] {
  const ids: number[] = [];
  walk(root, (node, parent) => {
    const attribute =
      numericIdOf(node, parent) ?? rangeMarkOf(node)?.idAttribute ?? (node.name === "aml:annotation" && "aml:id");
    if (attribute) ids.push(Number(node.attributes[attribute]));
  });
  return ids;
}

export function numericIdOf(node: XmlElement, parent: XmlElement): string | undefined {
  return idsOf(node, parent).find(([kind]) => kind === "drawing" || kind === "control")?.[1];
}

export function highestId(elements: readonly XmlElement[], attribute: string): number {
  return elements.reduce((highest, { attributes }) => Math.max(highest, Number(attributes[attribute]) || 0), 0);
}
