import { getOrAdd } from "../../../collections/get-or-add.js";
import type { OfficePackage } from "../../../package/office-package.js";
import {
  child,
  descendants,
  elementsOf,
  findAll,
  textOf,
  valueAt,
  type XmlElement,
} from "../../../package/xml/tree.js";
import {
  expandSimpleFields,
  fieldRuns,
  findFieldCodes,
  instructionWords,
  setInstruction,
} from "../wordml/field-codes.js";
import { styleIdOf, styleNamedBy, Styles } from "../wordml/styles.js";
import { isOn } from "../wordml/text-runs.js";

/** With another switch it shows a number, or the last text on the page. */
const PLAIN_STYLEREF = /^\s*STYLEREF\s+("[^"]*"|[^\s\\]+)(\s*\\\*\s*(MERGE|CHAR)FORMAT)?\s*$/i;

/** What lies between two page breaks. A variable that is set at `opening` has its value on the first of its pages. */
interface Stretch {
  opening: (runs: XmlElement[]) => void;
  runs: { run: XmlElement; paragraph: XmlElement }[];
}

/**
 * LibreOffice before 7.6 has no STYLEREF, but a header can show what a variable holds at the top of its page. That is
 * the same wherever the text changes only after a page break, as from letter to letter.
 */
export function followRunningHeaders(wordPackage: OfficePackage): void {
  const { main } = wordPackage;
  const parts = wordPackage.related(main.name, /^(header|footer)$/);
  const roots = parts.filter(({ bytes }) => /STYLEREF/i.test(bytes.toString("latin1"))).map((part) => part.edit());
  if (roots.length === 0) return;
  const styles = new Styles(wordPackage.related(main.name, "styles")[0]?.root);
  const stretches = stretchesOf(main.edit(), styles);
  const variables = new Map<string, { name?: string }>();
  const variableFor = (style: string): { name?: string } => {
    const name = `DocgateRunning${variables.size}`;
    return setVariable(name, stretches, (stretch) => textsIn(stretch, style, styles)) ? { name } : {};
  };
  for (const root of roots) {
    expandSimpleFields(root, (instruction) => PLAIN_STYLEREF.test(instruction));
    for (const field of findFieldCodes(root).filter(({ instruction }) => PLAIN_STYLEREF.test(instruction))) {
      const { name } = getOrAdd(variables, styleNamedBy(instructionWords(field.instruction)[1]!), variableFor);
      if (name) setInstruction(field, [` REF ${name} `]);
    }
  }
}

/** Returns false, and sets nothing, when the text never changes, or changes where only the pages could tell. */
function setVariable(name: string, stretches: Stretch[], textsOf: (stretch: Stretch) => string[]): boolean {
  const texts = stretches.map(textsOf);
  if (texts.some((own) => new Set(own).size > 1) || new Set(texts.flat()).size < 2) return false;
  // LibreOffice reads a value up to its last quote, or else up to a backslash.
  if (texts.flat().some((text) => text.includes("\\"))) return false;
  stretches.forEach(({ opening }, index) => {
    // Word looks ahead from the pages before the first such text.
    const [text] = index === 0 ? texts.flat() : texts[index]!;
    if (text !== undefined) opening(fieldRuns(` SET ${name} "${text}" `));
  });
  return true;
}

function textsIn({ runs }: Stretch, style: string, styles: Styles): string[] {
  const texts = new Map<XmlElement, string>();
  for (const { run, paragraph } of runs) {
    const ids = [styleIdOf(paragraph), valueAt(run, "w:rPr", "w:rStyle")];
    if (!ids.some((id) => id && styles.nameOf(id) === style)) continue;
    texts.set(paragraph, (texts.get(paragraph) ?? "") + elementsOf(run, "w:t").map(textOf).join(""));
  }
  return [...texts.values()].filter(Boolean);
}

function stretchesOf(root: XmlElement, styles: Styles): Stretch[] {
  const paragraphs = descendants(root, "w:p");
  const sections = descendants(root, "w:sectPr");
  const isRun = ({ name }: XmlElement): boolean => name === "w:r";
  const stretches: Stretch[] = [];
  const start = (opening: Stretch["opening"]): void => void stretches.push({ opening, runs: [] });
  start((runs) => paragraphs[0]!.children.splice(elementsOf(paragraphs[0], "w:pPr").length, 0, ...runs));
  let section = 0;
  paragraphs.forEach((paragraph, index) => {
    const atEndOf = (holder: XmlElement) => (runs: XmlElement[]) => holder.children.push(...runs);
    if (index > 0 && isOn(styles.setting(paragraph, "w:pageBreakBefore"))) start(atEndOf(paragraphs[index - 1]!));
    for (const run of findAll(paragraph, isRun, (node) => !isRun(node))) {
      if (elementsOf(run, "w:br").some(({ attributes }) => attributes["w:type"] === "page"))
        start((runs) => paragraph.children.splice(paragraph.children.indexOf(run), 0, ...runs));
      stretches.at(-1)!.runs.push({ run, paragraph });
    }
    if (!child(paragraph, "w:pPr", "w:sectPr")) return;
    section++;
    if (valueAt(sections[section], "w:type") !== "continuous") start(atEndOf(paragraph));
  });
  return stretches;
}
