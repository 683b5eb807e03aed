import { become } from "../../../../package/xml/editing.js";
import { child, clone, element, type XmlElement } from "../../../../package/xml/tree.js";
import { group } from "../../../program/nodes.js";
import { fieldMark } from "../../wordml/field-codes.js";
import { runOf } from "../../wordml/structure.js";
import { resultOf, shownBy, type Leaf, type WordField } from "./read-stories.js";

// These leave groups in the tree, to be dissolved once all fields are done.

/** From now on, whatever reads the field's result finds the value. Returns whether that is a change. */
export function noteValue(field: WordField, value: string): boolean {
  if (value === shownBy(field)) return false;
  field.value = value;
  const { leaves, from, to } = resultOf(field);
  for (const leaf of leaves.slice(from, to)) leaf.text = "";
  leaves[to - 1]!.text = value;
  return true;
}

/** Puts the value in the place of the stored result, in that result's formatting. */
export function showValue(field: WordField): void {
  const { leaves, from, to } = resultOf(field);
  const former = leaves.slice(from + 1, to - 1).filter(isRun);
  const model = former.find(({ node }) => child(node, "w:t") ?? child(node, "w:instrText")) ?? leaves[field.from + 1]!;
  const shown = textRun(field.value!, child(model.node, "w:rPr"), field.hiddenIn ? "w:instrText" : "w:t");
  for (const { node } of former) remove(node);
  const separator = field.separator === undefined ? [fieldMark("separate")] : [];
  become(leaves[to - 1]!.node, (end) => group([...separator, shown, end]));
}

export const isRun = ({ node }: Leaf): boolean => node.name === "w:r";

export function remove(node: XmlElement): void {
  become(node, () => group([]));
}

export function textRun(text: string, properties: XmlElement | undefined, holder: string = "w:t"): XmlElement {
  const content = text.split(/(\r\n?|[\n\v\t])/).flatMap((piece, index) => {
    if (index % 2) return element(piece === "\t" ? "w:tab" : "w:br");
    return piece ? element(holder, { "xml:space": "preserve" }, [piece]) : [];
  });
  return runOf(properties && clone(properties), ...content);
}
