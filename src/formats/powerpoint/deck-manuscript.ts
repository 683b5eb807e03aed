import type { OfficePackage } from "../../package/office-package.js";
import { withPrefix } from "../../package/xml/prefixes.js";
import { child, elementsOf, textOf, walk, type XmlElement } from "../../package/xml/tree.js";
import type { Manuscript, ShownLine } from "../contract/format.js";

const isTrue = (value = ""): boolean => value === "1" || value === "true";

/** The paragraphs of the slides that are shown. */
export function deckManuscript(file: OfficePackage): Manuscript {
  const { main } = file;
  const links = new Map(file.relationships(main.name).map((link) => [link.id, link]));
  const lines: ShownLine[] = [];
  for (const [index, { attributes }] of elementsOf(child(withPrefix(main.root, "p"), "p:sldIdLst")).entries()) {
    const link = links.get(attributes["r:id"] ?? "");
    const part = link && file.targetOf(main.name, link);
    if (!part || !isTrue(part.root.attributes.show ?? "1")) continue;
    walk(withPrefix(part.root, "p"), (node) => {
      if (node.name !== "a:p") return !isHidden(node);
      const text = elementsOf(node)
        .map((run) => (run.name === "a:r" ? textOf(child(run, "a:t") ?? "") : " "))
        .join("")
        .trim();
      if (text) lines.push({ text, location: `slide ${index + 1}` });
      return false;
    });
  }
  return { lines, leftOut: [] };
}

function isHidden(node: XmlElement): boolean {
  const { name, attributes } = node;
  if (name === "a:tc") return isTrue(attributes.hMerge) || isTrue(attributes.vMerge);
  // WordArt is drawn as curves.
  if (name === "p:txBody")
    return (child(node, "a:bodyPr", "a:prstTxWarp")?.attributes.prst ?? "textNoShape") !== "textNoShape";
  // Of a choice, such as an equation and its picture, LibreOffice may show either.
  return name === "mc:AlternateContent" || isTrue(child(elementsOf(node)[0], "p:cNvPr")?.attributes.hidden);
}
