import { contains } from "../../../package/xml/editing.js";
import {
  child,
  elementsOf,
  findAll,
  isElement,
  rewrite,
  walk,
  type XmlElement,
  type XmlNode,
} from "../../../package/xml/tree.js";
import { annotationType, rangeMarkOf } from "./ranges.js";
import { cellsOf, rowsOf } from "./structure.js";

const RECORDS =
  /^w:(\w+PrChange|tblPrExChange|tblGridChange|numberingChange|cellIns|cellMerge|(move(From|To)|customXml(Ins|Del|MoveFrom|MoveTo))Range(Start|End))$/;

function isInsertion(node: XmlElement): boolean {
  return node.name === "w:ins" || node.name === "w:moveTo" || annotationType(node) === "Word.Insertion";
}

function isDeletion(node: XmlElement): boolean {
  return ["w:del", "w:moveFrom", "w:cellDel"].includes(node.name) || annotationType(node) === "Word.Deletion";
}

function isRecord(node: XmlElement): boolean {
  return RECORDS.test(node.name) || ["Word.Formatting", "Word.Numbering"].includes(annotationType(node) ?? "");
}

/** Does what Word's "Accept All Changes" does. Returns whether there was any change. */
export function acceptRevisions(root: XmlElement): boolean {
  if (!contains(root, (node) => isInsertion(node) || isDeletion(node) || isRecord(node))) return false;

  const deleted = new Set<XmlElement>();
  walk(root, (node) => {
    const properties = child(node, "w:trPr") ?? child(node, "w:tcPr") ?? child(node, "w:pPr", "w:rPr");
    if (elementsOf(properties).some(isDeletion)) deleted.add(node);
  });
  rewrite(root, (node) => {
    joinParagraphs(node, deleted);
    if (isInsertion(node)) return (child(node, "aml:content") ?? node).children;
    if (isRecord(node)) return [];
    const isEmptied =
      (node.name === "w:tbl" && !rowsOf(node).length) || (node.name === "w:tr" && !cellsOf(node).length);
    const isGone = isDeletion(node) || isEmptied || (deleted.has(node) && node.name !== "w:p");
    // The other end of a bookmark may lie outside what was deleted.
    return isGone ? findAll(node, (inner) => rangeMarkOf(inner) !== undefined) : undefined;
  });
  joinParagraphs(root, deleted);
  return true;
}

/** A paragraph whose mark was deleted runs on into the next one. */
function joinParagraphs(parent: XmlElement, deleted: ReadonlySet<XmlElement>): void {
  const kept: XmlNode[] = [];
  let open: XmlElement | undefined;
  for (const node of parent.children) {
    if (isElement(node) && node.name === "w:p") {
      if (open) {
        const carried = kept.splice(kept.lastIndexOf(open)).slice(1);
        const content = elementsOf(open).filter(({ name }) => name !== "w:pPr");
        node.children.splice(child(node, "w:pPr") ? 1 : 0, 0, ...content, ...carried);
      }
      open = deleted.has(node) ? node : undefined;
    } else if (isElement(node) && !rangeMarkOf(node)) open = undefined;
    kept.push(node);
  }
  parent.children = kept;
}
