import { contains } from "../../../../package/xml/editing.js";
import { child, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { group, isTag, stateSlot } from "../../../program/nodes.js";
import { walkScopes, type Scope } from "../../../program/scopes.js";
import { isBlank } from "../draft/content.js";

const SHOWS_SOMETHING = /<w:t(?: [^>]*)?>\s*[^<\s]|<w:(tbl|drawing|pict|object|sym|fldChar|fldSimple)\b|<m:oMath/;
const RANGE_MARKS = /<w:(bookmark|perm|commentRange)(Start|End) [^>]*\/>/g;

/** A last section that the data leaves empty would be an empty page. The one before it then ends the document. */
export function dropEmptyLastSection(root: XmlElement): void {
  const body = child(root, "w:body")!;
  const blocks = elementsOf(body);
  if (blocks.at(-1)?.name !== "w:sectPr") return;
  const scopes = new Map<XmlElement, Scope | undefined>();
  walkScopes(root, (node, { scope }) => void scopes.set(node, scope));
  const isCertain = (node: XmlElement): boolean => !scopes.get(node);
  const breaksSection = (node: XmlElement): boolean => contains(node, ({ name }) => name === "w:sectPr");
  const isCertainContent = (node: XmlElement): boolean =>
    isCertain(node) && node.name.startsWith("w:") && node.name !== "w:sectPr" && !isBlank(node);
  const last = blocks.findLastIndex(isCertainContent);
  const start = last >= 0 && breaksSection(blocks[last]!) ? last : last + 1;
  const tail = blocks.slice(start);
  if (!tail.some(breaksSection) || !contains(group(tail), isTag)) return;
  body.children = [...blocks.slice(0, start), stateSlot("last-section", (_, write) => withoutEmptyEnd(write()), tail)];
}

function withoutEmptyEnd(xml: string): string {
  const final = xml.lastIndexOf("<w:sectPr");
  const start = final > 0 ? xml.lastIndexOf("<w:sectPr", final - 1) : -1;
  if (start < 0) return xml;
  const end = xml.indexOf("</w:pPr>", start);
  const paragraphEnd = xml.indexOf("</w:p>", end) + "</w:p>".length;
  const rest = xml.slice(paragraphEnd, final);
  // A continuous section takes no page, and balances the columns before it.
  const isContinuous = xml.includes('<w:type w:val="continuous"/>', final);
  if (isContinuous || SHOWS_SOMETHING.test(rest) || /<\/w:(sdt|customXml)>/.test(rest)) return xml;

  const paragraphStart = Math.max(xml.lastIndexOf("<w:p>", start), xml.lastIndexOf("<w:p ", start));
  const paragraph = xml.slice(paragraphStart, start) + xml.slice(end, paragraphEnd);
  // A paragraph that held only the break could spill over a full page.
  const isSpare = !SHOWS_SOMETHING.test(paragraph) && xml.endsWith("</w:p>", paragraphStart);
  const marks = ((isSpare ? paragraph : "") + rest).match(RANGE_MARKS)?.join("") ?? "";
  return xml.slice(0, paragraphStart) + (isSpare ? "" : paragraph) + marks + xml.slice(start, end);
}
