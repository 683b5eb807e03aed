import type { XmlElement } from "../../../package/xml/tree.js";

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
