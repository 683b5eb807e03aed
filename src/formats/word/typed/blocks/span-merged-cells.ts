import { contains } from "../../../../package/xml/editing.js";
import {
  child,
  descendants,
  element,
  elementsOf,
  removeChildren,
  type XmlElement,
} from "../../../../package/xml/tree.js";
import { isMergeMarker, isTag } from "../../../program/nodes.js";
import { ensureChild, setChild } from "../../wordml/child-order.js";
import { gridCellsOf, rowsOf, type GridCell } from "../../wordml/structure.js";
import type { Draft } from "../draft/draft.js";

const HORIZONTAL_MERGE = ["w:hMerge", "w:hmerge"];

/** Some producers write a wide cell as several that are merged across. `?merge` and `<#columns>` need it to be one. */
export function spanMergedCells(draft: Draft): void {
  const shapesCells = (node: XmlElement): boolean =>
    isMergeMarker(node) || (isTag(node) && node.tag.name === "columns");
  const tables = draft.stories.flatMap(({ root }) => descendants(root, "w:tbl"));
  for (const row of tables.filter((table) => contains(table, shapesCells)).flatMap(rowsOf)) {
    let first: GridCell | undefined;
    for (const next of gridCellsOf(row)) {
      const mark = elementsOf(child(next.cell, "w:tcPr")).find(({ name }) => HORIZONTAL_MERGE.includes(name));
      if (mark?.attributes["w:val"] === "restart") first = next;
      else if (mark && first && row.children.includes(next.cell)) {
        absorb(first, next);
        row.children = row.children.filter((node) => node !== next.cell);
      } else first = undefined;
    }
  }
}

function absorb(first: GridCell, { cell, span }: GridCell): void {
  const properties = ensureChild(first.cell, "w:tcPr");
  removeChildren(properties, ...HORIZONTAL_MERGE);
  first.span += span;
  setChild(properties, element("w:gridSpan", { "w:val": String(first.span) }));

  const [own, added] = [first.cell, cell].map((part) => child(part, "w:tcPr", "w:tcW")?.attributes);
  const width = Number(own?.["w:w"]) + Number(added?.["w:w"]);
  if (own && own["w:type"] === added?.["w:type"] && Number.isFinite(width)) own["w:w"] = String(width);
  else removeChildren(properties, "w:tcW");

  const content = elementsOf(cell).filter(({ name }) => name !== "w:tcPr");
  const isEmpty = (block: XmlElement): boolean => elementsOf(block).every(({ name }) => name === "w:pPr");
  if (!content.every(isEmpty)) first.cell.children = [...first.cell.children, ...content];
}
