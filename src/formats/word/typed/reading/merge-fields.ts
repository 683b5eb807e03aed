import { parentsBelow } from "../../../../package/xml/editing.js";
import { child, element, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { expandSimpleFields, findFieldCodes, instructionWords } from "../../wordml/field-codes.js";
import { runOf, textElement } from "../../wordml/structure.js";
import { findFieldRuns, replaceRuns, resultProperties, type FieldRuns } from "../draft/field-runs.js";

/** A tag, or the formatting of the run that holds it, that XDocReport's `@before-row` or its kin stood before. */
export interface WithRowOrCellPrefix extends XmlElement {
  prefix?: { side: "before" | "after"; unit: "row" | "cell" };
}

const MERGE_FIELD = /^\s*MERGEFIELD\b/i;
const HOLDS_MARKER = /[$#@]\{|[<[]\/?[#@]/;

/** A field that last showed several lines, such as an address, ends in a later paragraph. */
function joinResults(root: XmlElement, wanted: (instruction: string) => boolean): void {
  const fields = findFieldCodes(root).filter(({ instruction }) => wanted(instruction));
  if (fields.length === 0) return;
  const parents = parentsBelow(root);
  for (const { begin, end } of fields.reverse()) {
    const [first, last] = [begin, end].map((mark) => parents.get(parents.get(mark)!)!);
    const flow = parents.get(first!);
    if (first === last || !flow || flow !== parents.get(last!)) continue;
    const later = elementsOf(flow).slice(flow.children.indexOf(first!) + 1, flow.children.indexOf(last!) + 1);
    if ([first!, ...later].some((node) => node.name !== "w:p" || child(node, "w:pPr", "w:sectPr"))) continue;
    first!.children.push(...later.flatMap((paragraph) => elementsOf(paragraph).filter(({ name }) => name !== "w:pPr")));
    flow.children = elementsOf(flow).filter((node) => !later.includes(node));
  }
}

export function mergeFieldsIn(root: XmlElement, isMarked: boolean): FieldRuns[] {
  const wanted = (instruction: string): boolean =>
    MERGE_FIELD.test(instruction) && HOLDS_MARKER.test(instruction) === isMarked;
  expandSimpleFields(root, wanted);
  joinResults(root, wanted);
  return findFieldRuns(root, ({ instruction }) => wanted(instruction));
}

/** Replaces each merge field that holds a marker or directive with that text, as if it had been typed. */
export function unwrapMarkerFields(root: XmlElement): void {
  for (const field of mergeFieldsIn(root, true)) {
    const typed = field.code.instruction
      .replace(MERGE_FIELD, "")
      .replace(/(\\\*\s*\w+\s*)+$/, "")
      .trim();
    const unquoted = typed.startsWith('"') ? instructionWords(typed)[0]! : typed;
    const [prefix = "", side, unit] = /^@(before|after)-(row|cell)/.exec(unquoted) ?? [];
    const text = unquoted.slice(prefix.length);
    const shown = resultProperties(field);
    const properties = prefix
      ? ({ ...(shown ?? element("w:rPr")), prefix: { side, unit } } as WithRowOrCellPrefix)
      : shown;
    replaceRuns(field.parent, field.begin, field.end, () => [runOf(properties, textElement(text))]);
  }
}
