import { elementsOf, type XmlElement } from "../../../../package/xml/tree.js";

const AREAS = new Map([
  ["w:body", "body"],
  ["w:hdr", "header"],
  ["w:ftr", "footer"],
  ["w:styles", "styles"],
  ["w:lists", "lists"],
  ["w:fonts", "fonts"],
  ["w:docPr", "settings"],
  ["w:bgPict", "page background"],
]);

const COUNTED = new Map([
  ["w:tbl", "table"],
  ["w:tr", "row"],
  ["w:tc", "cell"],
  ["w:p", "paragraph"],
  ["w:footnote", "footnote"],
  ["w:endnote", "endnote"],
  ["w:txbxContent", "text box"],
]);

/** The places of some elements of a Word 2003 document in Word's terms, in document order. */
export function locate(root: XmlElement, wanted: Pick<Set<XmlElement>, "has">): Map<XmlElement, string> {
  const places = new Map<XmlElement, string>();
  const visit = (node: XmlElement, outer: string, outerCounts: Map<string, number>): void => {
    let place = node.name === "w:style" ? `style "${node.attributes["w:styleId"]}"` : (AREAS.get(node.name) ?? outer);
    const word = COUNTED.get(node.name);
    if (word) {
      outerCounts.set(word, (outerCounts.get(word) ?? 0) + 1);
      place += `, ${word} ${outerCounts.get(word)}`;
    }
    if (wanted.has(node)) places.set(node, place);
    const counts = place === outer ? outerCounts : new Map<string, number>();
    for (const inner of elementsOf(node)) visit(inner, place, counts);
  };
  visit(root, "document", new Map());
  return places;
}
