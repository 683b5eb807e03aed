import {
  child,
  clone,
  descendants,
  element,
  elementsOf,
  rewrite,
  walk,
  type XmlElement,
} from "../../../../package/xml/tree.js";
import { ensureChild, insertInOrder } from "../child-order.js";
import { SECTION_WRAPPERS } from "../structure.js";

// Comments are remarks on the included template, and bindings point into parts that stay behind.
const LEFT_BEHIND = new Set([
  "w:commentRangeStart",
  "w:commentRangeEnd",
  "w:commentReference",
  "w:dataBinding",
  "w15:dataBinding",
]);
const ONLY_IN_MAIN_STORY = new Set([
  "w:sectPr",
  "w:footnoteReference",
  "w:endnoteReference",
  "w:footnote",
  "w:endnote",
]);

/** A copy of the `w:body` below `root` that holds only blocks, without the page setup of its last section. */
export function copyBody(root: XmlElement, forMainStory: boolean): XmlElement {
  const body = clone(child(root, "w:body")!);
  rewrite(body, (node) => (SECTION_WRAPPERS.has(node.name) ? node.children : undefined));
  const last = elementsOf(body, "w:sectPr").at(-1);
  body.children = elementsOf(body).flatMap((block) => {
    if (block.name !== "w:sectPr") return [block];
    return block === last || !forMainStory ? [] : [sectionBreak(block)];
  });
  if (!forMainStory) rewrite(body, ({ name }) => (ONLY_IN_MAIN_STORY.has(name) ? [] : undefined));
  if (root.name === "w:wordDocument") completePictures(body, root);
  return body;
}

/** Removes what cannot move to another file. */
export function dropUnportable(holder: XmlElement): void {
  rewrite(holder, ({ name, attributes }, parent) => {
    const isWord2003Comment = name === "aml:annotation" && attributes["w:type"]?.startsWith("Word.Comment");
    const isPlaceholder = name === "w:placeholder" && parent.name === "w:sdtPr";
    // Word 2003 keeps all embedded objects in one binary store. The object's picture remains.
    const isStoredObject = name === "o:OLEObject" && !attributes["r:id"];
    return LEFT_BEHIND.has(name) || isWord2003Comment || isPlaceholder || isStoredObject ? [] : undefined;
  });
}

function sectionBreak(section: XmlElement): XmlElement {
  const paragraph = element("w:p");
  insertInOrder(ensureChild(paragraph, "w:pPr"), section);
  return paragraph;
}

/** Word 2003 stores a picture where it is first used, which may be outside the copy. */
function completePictures(body: XmlElement, root: XmlElement): void {
  const missing = new Map(descendants(root, "w:binData").map((data) => [data.attributes["w:name"], data]));
  for (const { attributes } of descendants(body, "w:binData")) missing.delete(attributes["w:name"]);
  for (const picture of descendants(body, "w:pict")) {
    const needed: XmlElement[] = [];
    walk(picture, ({ attributes: { src } }) => {
      if (src && missing.has(src)) needed.push(clone(missing.get(src)!));
      missing.delete(src);
    });
    picture.children.unshift(...needed);
  }
}
