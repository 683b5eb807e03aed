import type { OfficePackage } from "../../../package/office-package.js";
import { child, descendants, element, type XmlElement } from "../../../package/xml/tree.js";
import { ensureChild } from "../wordml/child-order.js";
import { findFieldCodes } from "../wordml/field-codes.js";
import { ensureRelated } from "../wordml/word-parts.js";
import { elementsBetween } from "./elements-between.js";

const STYLE = "DocgatePlainLink";

/**
 * LibreOffice makes a link clickable only if its text has a character style, so this gives the rest an empty one.
 * The package then needs `addLinkStyle`.
 */
export function styleLinks(root: XmlElement): void {
  const plain = linkRuns(root).filter((run) => !child(run, "w:rPr", "w:rStyle"));
  for (const run of plain) ensureChild(run, "w:rPr", "w:rStyle").attributes["w:val"] = STYLE;
}

export function addLinkStyle(wordPackage: OfficePackage): void {
  if (!wordPackage.parts.some(({ contentType, bytes }) => contentType.endsWith("xml") && bytes.includes(STYLE))) return;
  const style = element("w:style", { "w:type": "character", "w:styleId": STYLE }, [
    element("w:name", { "w:val": STYLE }),
  ]);
  ensureRelated(wordPackage, "styles").edit().children.push(style);
}

function linkRuns(root: XmlElement): XmlElement[] {
  const isLink = (instruction = ""): boolean => /^\s*HYPERLINK/i.test(instruction);
  const links = findFieldCodes(root).filter(({ instruction }) => isLink(instruction));
  const results = new Map(links.map(({ separate, end }) => [separate, end]));
  const wrapped = descendants(root, "w:hyperlink", "w:fldSimple")
    .filter(({ name, attributes }) => name === "w:hyperlink" || isLink(attributes["w:instr"]))
    .flatMap((link) => descendants(link, "w:r"));
  return [...elementsBetween(root, results, "w:r"), ...wrapped];
}
