import { parentsBelow } from "../../../../package/xml/editing.js";
import { child, element, elementsOf, rewrite, type XmlElement } from "../../../../package/xml/tree.js";
import { findFieldCodes, instructionWords } from "../../wordml/field-codes.js";
import { runOf, textElement } from "../../wordml/structure.js";
import { findFieldRuns, replaceRuns, resultProperties, type FieldRuns } from "../draft/field-runs.js";

const MERGE_FIELD = /^\s*MERGEFIELD\b/i;
const HOLDS_MARKER = /[$#@]\{|[<[]\/?[#@]/;

/** Word's short form of a field, written out, so that there is one form to deal with. */
function expandSimpleFields(root: XmlElement, wanted: (instruction: string) => boolean): void {
  const mark = (type: string): XmlElement => runOf(undefined, element("w:fldChar", { "w:fldCharType": type }));
  rewrite(root, ({ name, attributes: { "w:instr": instruction = "" }, children }) => {
    if (name !== "w:fldSimple" || !wanted(instruction)) return undefined;
    return [
      mark("begin"),
      runOf(undefined, element("w:instrText", { "xml:space": "preserve" }, [instruction])),
      mark("separate"),
      ...children,
      mark("end"),
    ];
  });
}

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
    // XDocReport needs to be told that a directive covers its row; here its place says so.
    const text = (typed.startsWith('"') ? instructionWords(typed)[0]! : typed).replace(/^@(before|after)-row/, "");
    const properties = resultProperties(field);
    replaceRuns(field.parent, field.begin, field.end, () => [runOf(properties, textElement(text))]);
  }
}
