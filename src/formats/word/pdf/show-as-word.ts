import { child, element, removeChildren, rewrite, type XmlElement } from "../../../package/xml/tree.js";
import { expandSimpleFields, findFieldCodes } from "../wordml/field-codes.js";
import { textElement } from "../wordml/structure.js";
import { elementsBetween } from "./elements-between.js";

const BUTTON = /^\s*(?:MACRO|GOTO)BUTTON\s+\S+\s+(.*\S)/is;

/** Gives two fields the result that Word shows for them, before they are frozen. */
export function showAsWord(root: XmlElement): void {
  expandSimpleFields(root, (instruction) => BUTTON.test(instruction));
  const fields = findFieldCodes(root);

  // A button has its text in its instruction.
  const buttons = fields.filter(({ instruction }) => BUTTON.test(instruction));
  const texts = new Map(buttons.map(({ end, instruction }) => [end, BUTTON.exec(instruction)![1]!]));
  const stored = new Set(elementsBetween(root, new Map(buttons.map(({ begin, end }) => [begin, end])), "w:t"));
  rewrite(root, (node) =>
    stored.has(node) ? [] : texts.has(node) ? [node, textElement(texts.get(node)!)] : undefined,
  );

  // The entries of a table of contents do not look like links.
  const tables = fields.filter(({ instruction }) => /^\s*TOC\b/i.test(instruction));
  for (const run of elementsBetween(root, new Map(tables.map(({ separate, end }) => [separate, end])), "w:r"))
    removeChildren(child(run, "w:rPr") ?? element("w:rPr"), "w:rStyle");
}
