import { contains } from "../../../package/xml/editing.js";
import { child, descendants, elementsOf, findAll, textOf, type XmlElement } from "../../../package/xml/tree.js";
import { HAS_RTL, isOn } from "../wordml/text-runs.js";

const LEFT_TO_RIGHT_MARK = "\u200e";
const RIGHT_TO_LEFT_MARK = "\u200f";
/** Digits before any letter, which a sign opens or which something other than a decimal sign interrupts. */
const LOOSE_NUMBER = /^\P{L}*?(?:[+(]\d|\d[^\d.,:]+[\p{L}\d]|\d\p{L})/u;

/**
 * Word sets a run from left to right unless it is marked otherwise. LibreOffice goes by the letters around it, and so
 * reverses the groups of a phone number in Hebrew or Arabic text. Invisible marks keep Word's order.
 */
export function orderNumbers(root: XmlElement): void {
  if (!contains(root, (node) => (node.name === "w:rtl" || node.name === "w:bidi") && isOn(node))) return;
  const isRun = ({ name }: XmlElement): boolean => name === "w:r";
  for (const paragraph of descendants(root, "w:p")) {
    let stretch: XmlElement[] = [];
    for (const run of findAll(paragraph, isRun, (node) => !isRun(node))) {
      const texts = elementsOf(run, "w:t").filter(textOf);
      const isRightToLeft = isOn(child(run, "w:rPr", "w:rtl")) || HAS_RTL.test(texts.map(textOf).join(""));
      if (!isRightToLeft) stretch.push(...texts);
      else if (texts.length > 0) {
        if (markStart(stretch)) stretch.at(-1)!.children.push(RIGHT_TO_LEFT_MARK);
        stretch = [];
      }
    }
    markStart(stretch);
  }
}

function markStart(texts: XmlElement[]): boolean {
  if (!LOOSE_NUMBER.test(texts.map(textOf).join("").slice(0, 100))) return false;
  const first = texts.find((text) => /[+(\d]/.test(textOf(text)))!;
  first.children = [textOf(first).replace(/[+(\d]/, `${LEFT_TO_RIGHT_MARK}$&`)];
  return true;
}
