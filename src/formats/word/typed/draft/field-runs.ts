import { contains, parentsBelow } from "../../../../package/xml/editing.js";
import { child, descendants, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { group, isMarker, isTag } from "../../../program/nodes.js";
import { findFieldCodes, type FieldCode } from "../../wordml/field-codes.js";
import { rangeMarkOf } from "../../wordml/ranges.js";
import { explodeRuns } from "../../wordml/text-runs.js";

/** A field that lies within one paragraph, each of its marks in a run of its own. */
export interface FieldRuns {
  code: FieldCode;
  /** What holds the runs. */
  parent: XmlElement;
  paragraph: XmlElement;
  begin: XmlElement;
  separate: XmlElement | undefined;
  end: XmlElement;
}

export function findFieldRuns(root: XmlElement, wanted: (code: FieldCode) => boolean): FieldRuns[] {
  const codes = findFieldCodes(root).filter(wanted);
  if (codes.length === 0) return [];
  const marks = new Set(codes.flatMap(({ begin, separate, end }) => [begin, separate, end]));
  explodeRuns(root, (run) => elementsOf(run).some((node) => marks.has(node)));
  const parents = parentsBelow(root);
  return codes.flatMap((code) => {
    const [begin, end] = [parents.get(code.begin)!, parents.get(code.end)!];
    const separate = code.separate && parents.get(code.separate);
    const parent = parents.get(begin)!;
    const isTogether = [end, separate ?? end].every((run) => parents.get(run) === parent);
    let paragraph = parent;
    while (paragraph.name !== "w:p" && parents.has(paragraph)) paragraph = parents.get(paragraph)!;
    return isTogether ? [{ code, parent, paragraph, begin, separate, end }] : [];
  });
}

/** What the field shows. */
export function resultOf({ parent, separate, end }: FieldRuns): XmlElement[] {
  const nodes = elementsOf(parent);
  return separate ? nodes.slice(nodes.indexOf(separate) + 1, nodes.indexOf(end)) : [];
}

export function holdsMarker(field: FieldRuns): boolean {
  return contains(group(resultOf(field)), (node) => isMarker(node) || isTag(node));
}

export function resultProperties(field: FieldRuns): XmlElement | undefined {
  const [shown] = descendants(group(resultOf(field)), "w:r");
  return child(shown ?? field.begin, "w:rPr");
}

/** Replaces the nodes from `first` to `last`. Range marks among them stay. */
export function replaceRuns(
  parent: XmlElement,
  first: XmlElement,
  last: XmlElement,
  replace: (former: XmlElement[]) => XmlElement[],
): void {
  const nodes = elementsOf(parent);
  const [from, to] = [nodes.indexOf(first), nodes.indexOf(last)];
  if (from < 0 || to < 0) return;
  const former = nodes.slice(from, to + 1);
  const marks = (end: string): XmlElement[] => former.filter((node) => rangeMarkOf(node)?.end === end);
  const replacement = [...marks("start"), ...replace(former.filter((node) => !rangeMarkOf(node))), ...marks("end")];
  parent.children = nodes.toSpliced(from, former.length, ...replacement);
}
